package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record WebhookId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("whk_", "a webhook");

    public WebhookId {
        FORMAT.check(value);
    }

    public static WebhookId random() {
        return new WebhookId(FORMAT.random());
    }
}
