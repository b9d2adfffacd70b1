package dev.latchkey.controller.http;

/**
 * The names of the security schemes. A route's {@code @SecurityRequirement} is both what the OpenAPI document says and
 * what {@link BearerGuard} enforces, so the two cannot drift apart.
 */
public final class Security {
    /** An end user's access token of the App in the path. */
    public static final String USER = "user";

    /** An Account owner's access token. */
    public static final String OWNER = "owner";

    /** An owner's token, or that of credentials with the route's scope. */
    public static final String MANAGER = "manager";

    private Security() {}
}
