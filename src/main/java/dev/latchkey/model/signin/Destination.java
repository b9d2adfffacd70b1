package dev.latchkey.model.signin;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import java.util.regex.Pattern;

/** Where a browser goes once it is signed in: the dashboard or one of a few paths under the issuer, so never another site. */
public record Destination(String value) implements TextValue {
    public static final String DASHBOARD = "/dashboard";

    private static final Pattern SHAPE = Pattern.compile(
            "/(oauth2/authorize|device|account(/[a-z-]+)?|dashboard[A-Za-z0-9/_-]*)(\\?[A-Za-z0-9%&=._*~-]*)?");

    private static final Pattern LIBRARY_STATE = Pattern.compile("[?&]state=latchkey\\.");
    private static final String STEP_UP = "&latchkey_step_up=1";

    public Destination {
        if (!SHAPE.matcher(value).matches()) {
            throw new InvalidValue("must be a page of this App");
        }
    }

    /** Marks the sign-in on the way here as one that needs a second factor. Removing the mark only yields a lower acr. */
    public Destination stepUp(boolean wanted) {
        return wanted && !isStepUp() ? new Destination(value + STEP_UP) : this;
    }

    public boolean isStepUp() {
        return value.contains(STEP_UP);
    }

    /**
     * Whether two tabs may both go on to it. Most clients take one reply to a request and show an error for the second.
     * latchkey.js takes any number, and is known by its state.
     */
    public boolean isRepeatable() {
        return !value.startsWith("/oauth2/") || LIBRARY_STATE.matcher(value).find();
    }

    public boolean isDashboard() {
        return value.startsWith(DASHBOARD);
    }
}
