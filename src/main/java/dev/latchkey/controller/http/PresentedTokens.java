package dev.latchkey.controller.http;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.oauth.DpopProof;
import dev.latchkey.model.oauth.Presented;
import dev.latchkey.model.secret.Token;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Reads an access token and its DPoP proof from a request. */
@Singleton
public class PresentedTokens {
    private final PublicUrl publicUrl;

    PresentedTokens(PublicUrl publicUrl) {
        this.publicUrl = publicUrl;
    }

    public Optional<Presented> in(RoutingContext http) {
        return AuthorizationHeader.bearer(http)
                .map(token -> new Presented(token, null))
                .or(() -> AuthorizationHeader.credentials(http, "DPoP")
                        .map(token -> new Presented(
                                new Token(token),
                                proofIn(http).orElseThrow(() -> Refusal.of(Problem.INVALID_DPOP_PROOF)))));
    }

    /** Two headers run together into something that is no proof (RFC 9449 section 4.3). */
    public Optional<DpopProof> proofIn(RoutingContext http) {
        List<String> headers = http.request().headers().getAll("DPoP");
        return headers.isEmpty()
                ? Optional.empty()
                : Optional.of(new DpopProof(
                        new Token(String.join(",", headers)),
                        http.request().method().name(),
                        urlOf(http)));
    }

    public String urlOf(RoutingContext http) {
        return publicUrl.value() + http.request().path();
    }
}
