package dev.latchkey.controller.http;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.service.limit.Admission.Kind;
import io.vertx.core.http.HttpMethod;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the limits on requests need to know of a route before it runs. It is read for every request, so without a regex.
 *
 * @param app the App that the path names, which need not exist
 * @param path the rest of the path after that App, or all of it
 */
record LimitedRoute(HttpMethod method, @Nullable AppId app, String path) {
    private static final String APPS = "/apps/";
    private static final Set<String> OF_CLIENTS =
            Set.of("/oauth2/token", "/oauth2/introspect", "/oauth2/par", "/oauth2/device");
    private static final Set<String> BY_TOKEN = Set.of("/oauth2/revoke", "/oauth2/logout", "/sign-out", "/v1/sign-out");

    /** The last segments of the management routes that end something without DELETE. A new secret ends the old. */
    private static final Set<String> ENDING_CALLS = Set.of("retire", "promote", "emergency-rotation", "secrets");

    /** Those of the dashboard's pages that ask before they end something. */
    private static final Set<String> ENDING_PAGES = Set.of(
            "delete",
            "remove",
            "revoke",
            "retire",
            "promote",
            "emergency",
            "secret",
            "ban",
            "sign-out",
            "reset-factors");

    static LimitedRoute of(HttpMethod method, String normalizedPath) {
        String path = normalizedPath.endsWith("/")
                ? normalizedPath.substring(0, normalizedPath.length() - 1)
                : normalizedPath;
        int apps = path.startsWith(APPS) ? 0 : path.startsWith("/.well-known/") ? path.lastIndexOf(APPS) : -1;
        if (apps < 0) {
            return new LimitedRoute(method, null, path);
        }
        int slash = path.indexOf('/', apps + APPS.length());
        int end = slash < 0 ? path.length() : slash;
        String id = path.substring(apps + APPS.length(), end);
        return InvalidValue.ifValid(() -> new AppId(id))
                .map(app -> new LimitedRoute(method, app, path.substring(end)))
                .orElseGet(() -> new LimitedRoute(method, null, path));
    }

    /** The pages of all Apps need these files, and sending one from memory costs no more than refusing it. */
    boolean isFree() {
        return app == null && path.startsWith("/assets/");
    }

    boolean takesBackends() {
        return app != null && !app.isPlatform() && (path.startsWith("/v1/") || path.equals("/oauth2/userinfo"));
    }

    /** Whether the Authorization header is for a user's token. */
    boolean takesUsers() {
        return isUnder("/v1/me") || path.equals("/v1/sign-out") || path.equals("/oauth2/userinfo");
    }

    /** An address has one count for each realm. Only an App that exists has realms of its own. */
    String realm(boolean appExists) {
        if (app == null || !appExists) {
            return isManagement() || isDashboard() ? "management" : "server";
        }
        // Tabs that wait for a mail ask every two seconds, and many of them can be behind one address.
        if (path.equals("/signed-in")) {
            return app.value() + " polls";
        }
        // Owners must get to the dashboard whatever their scripts do at the same address.
        boolean signsOwnerIn =
                app.isPlatform() && (path.equals("/sign-in") || path.equals("/continue") || isUnder("/v1/sign-in"));
        return signsOwnerIn ? app.value() + " sign-in" : app.value();
    }

    Kind kind() {
        if (app == null) {
            if (!isManagement() && !isDashboard()) {
                return Kind.OPEN;
            }
            return (isManagement() ? revokesByApi() : revokesByDashboard()) ? Kind.REVOCATION : Kind.AUTHENTICATED;
        }
        if (OF_CLIENTS.contains(path)) {
            return Kind.AUTHENTICATED;
        }
        if (BY_TOKEN.contains(path)) {
            return Kind.TOKEN_REVOCATION;
        }
        return method.equals(HttpMethod.DELETE) || isUnder("/account") ? Kind.REVOCATION : Kind.OPEN;
    }

    boolean onlyReads() {
        return method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD) || method.equals(HttpMethod.OPTIONS);
    }

    /** A PATCH of a user may be a ban, which only its route can tell. */
    private boolean revokesByApi() {
        return method.equals(HttpMethod.DELETE)
                || (method.equals(HttpMethod.POST) && ENDING_CALLS.contains(lastSegment()))
                || (method.equals(HttpMethod.PUT) && isUnder("/v1/credentials"))
                || (method.equals(HttpMethod.PATCH) && path.contains("/users/"));
    }

    private boolean revokesByDashboard() {
        String page = lastSegment();
        return ENDING_PAGES.contains(page)
                || page.startsWith("ses_")
                || path.contains("/api-keys/")
                || path.contains("/invitations/")
                || path.contains("/tokens/");
    }

    private boolean isManagement() {
        return app == null && isUnder("/v1");
    }

    private boolean isDashboard() {
        return app == null && isUnder("/dashboard");
    }

    private boolean isUnder(String prefix) {
        return path.startsWith(prefix) && (path.length() == prefix.length() || path.charAt(prefix.length()) == '/');
    }

    private String lastSegment() {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
