package dev.latchkey.model.signin;

/** The page that a mailed link opens. */
public final class LinkPage {
    public static final String CONFIRM = "/confirm";
    public static final String INVITATION = "/invitation";
    public static final String RESET_PASSWORD = "/reset-password";

    public static final String SIGN_IN = "/sign-in-link";

    /** Not mailed, but handed to the tenant's support. */
    public static final String IMPERSONATE = "/impersonate";

    /** Not mailed, but shown by a device. */
    public static final String DEVICE = "/device";

    private LinkPage() {}

    public static String of(Purpose purpose) {
        return switch (purpose) {
            case SIGN_IN -> SIGN_IN;
            case SECOND_FACTOR, SIGN_UP, VERIFY_EMAIL, CHANGE_EMAIL -> CONFIRM;
            case INVITATION, ORGANIZATION_INVITATION -> INVITATION;
            case RESET_PASSWORD -> RESET_PASSWORD;
        };
    }
}
