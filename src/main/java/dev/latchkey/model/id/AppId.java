package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record AppId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("app_", "an App");
    private static final String PLATFORM_NAME = "platform";

    /** The built-in App whose users are the owners of Accounts. */
    public static final AppId PLATFORM = new AppId(PLATFORM_NAME);

    public AppId {
        if (!value.equals(PLATFORM_NAME)) {
            FORMAT.check(value);
        }
    }

    public static AppId random() {
        return new AppId(FORMAT.random());
    }

    public boolean isPlatform() {
        return equals(PLATFORM);
    }
}
