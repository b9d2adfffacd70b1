package dev.latchkey.controller.pages.oauth;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.secret.Token;
import dev.latchkey.service.oauth.LogoutRequests;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses a request to sign out. A fault in it is kept and not thrown, since the user still wants to sign out. */
@Singleton
class Logouts {
    private static final String HINT = "id_token_hint";
    private static final String RETURN_TO = "post_logout_redirect_uri";

    private static final Set<String> CREDENTIALS =
            Set.of("refresh_token", "access_token", "id_token", "token", "client_secret", "client_assertion");

    private final LogoutRequests requests;
    private final Call call;

    Logouts(LogoutRequests requests, Call call) {
        this.requests = requests;
        this.call = call;
    }

    /**
     * What was asked for.
     *
     * @param session the one that its ID token was issued in
     * @param returnTo null for a request with a fault
     */
    record Logout(
            @Nullable SessionId session,
            @Nullable String returnTo,
            @Nullable Refusal fault) {}

    /** What a URL or a form needs in order to come back to the request, which leaves out a client's secret. */
    static String carried(Parameters given) {
        return given.only(HINT, "client_id", RETURN_TO, "state").encoded();
    }

    Logout parse(App app, Parameters given) {
        SessionId session = null;
        try {
            LogoutRequests.Checked checked =
                    requests.check(app, given.optional(HINT, Token::new), given.optional("client_id", ClientId::new));
            session = checked.session();
            if (session == null && isFromBackend(given)) {
                throw Refusal.invalid(HINT, "is needed to end a session. Other tokens are ended at /oauth2/revoke");
            }
            String uri = given.optional(RETURN_TO, text -> text);
            Map<String, String> state = given.has("state") ? Map.of("state", given.raw("state")) : Map.of();
            return new Logout(
                    session,
                    uri == null
                            ? null
                            : requests.registered(app, checked.client(), uri).with(state),
                    null);
        } catch (Refusal refusal) {
            if (refusal.problem() != Problem.VALIDATION_FAILED) {
                throw refusal;
            }
            return new Logout(session, null, refusal);
        }
    }

    /** Other servers take these at their logout, and the caller must not be told that it has signed someone out. */
    private boolean isFromBackend(Parameters given) {
        HttpServerRequest request = call.http().request();
        // A browser sends Authorization too, to a site behind a password.
        return CREDENTIALS.stream().anyMatch(given::has)
                || (request.getHeader("Authorization") != null && request.getHeader("Sec-Fetch-Site") == null);
    }
}
