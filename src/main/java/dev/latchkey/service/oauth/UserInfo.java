package dev.latchkey.service.oauth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.oauth.RequestedClaims;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.session.Liveness;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** OpenID Connect Core section 5.3. It never blocks. */
@Singleton
public class UserInfo {
    private final KeyStorage keys;
    private final Liveness liveness;

    UserInfo(KeyStorage keys, Liveness liveness) {
        this.keys = keys;
        this.liveness = liveness;
    }

    public CompletableFuture<ObjectNode> of(App app, Token accessToken) {
        return keys.load(app.id()).thenCompose(rings -> {
            VerifiedToken token = rings.verify(accessToken, TokenType.ACCESS);
            return liveness.holderOf(app, token).thenApply(holder -> claims(holder, token.get("scope", Scopes::new)));
        });
    }

    private static ObjectNode claims(Liveness.Holder holder, Scopes granted) {
        // A token of the App's own sign-in API can read all of this at /v1/me anyway.
        Scopes scopes = holder.grant().clientId() == null ? Scopes.OF_A_USER : granted;
        if (!scopes.contains(Scopes.OPENID)) {
            throw Refusal.of(Problem.INSUFFICIENT_SCOPE, "This call needs the scope openid.");
        }
        User user = holder.signedIn().user();
        RequestedClaims named = holder.grant().terms().claims();
        return UserClaims.of(user, scopes, named == null ? List.of() : named.userinfo())
                .put("sub", user.id().value());
    }
}
