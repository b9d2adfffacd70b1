package dev.latchkey.controller.signin;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Cors;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.model.session.Session;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/** The HttpOnly cookie in which a browser may keep its refresh token, out of reach of scripts. */
@Singleton
class RefreshCookie {
    static final String HEADER = "Latchkey-Refresh-Token";

    private static final String NAME = "latchkey_refresh";

    private final Call call;
    private final Cors cors;
    private final PublicUrl publicUrl;

    RefreshCookie(Call call, Cors cors, PublicUrl publicUrl) {
        this.call = call;
        this.cors = cors;
        this.publicUrl = publicUrl;
    }

    boolean isAskedFor() {
        return "cookie".equalsIgnoreCase(call.http().request().getHeader(HEADER));
    }

    /** A browser adds the cookie to any page's request, so it counts only from an origin that the App allows. */
    Optional<Token> read() {
        var cookie = call.http().request().getCookie(NAME);
        if (cookie == null) {
            return Optional.empty();
        }
        String origin = call.http().request().getHeader("Origin");
        if (origin != null && !cors.trusts(call.app(), origin)) {
            throw Refusal.of(Problem.ORIGIN_NOT_ALLOWED);
        }
        return Optional.of(new Token(cookie.getValue()));
    }

    void write(IssuedTokens tokens) {
        Session session = tokens.holder().session();
        set(tokens.refreshToken().value(), Duration.between(session.lastActiveAt(), session.expiresAt()));
    }

    void clear() {
        set("", Duration.ZERO);
    }

    private void set(String value, Duration life) {
        // A page on another site can only hold a partitioned cookie, which browsers take over HTTPS or from localhost.
        boolean crossSite = "cross-site".equals(call.http().request().getHeader("Sec-Fetch-Site"));
        String scope = crossSite
                ? "; SameSite=None; Secure; Partitioned"
                : "; SameSite=Lax" + (publicUrl.isHttps() ? "; Secure" : "");
        call.http()
                .response()
                .headers()
                .add(
                        "Set-Cookie",
                        NAME + "=" + value + "; Path="
                                + publicUrl.issuerPath(call.app().id()) + "/v1; Max-Age=" + life.toSeconds()
                                + "; HttpOnly" + scope);
    }
}
