package dev.latchkey.service.oauth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.Presented;
import dev.latchkey.model.oauth.RequestedClaims;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.session.DpopProofs;
import dev.latchkey.service.session.Liveness;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** OpenID Connect Core section 5.3. It never blocks. */
@Singleton
public class UserInfo {
    private final KeyStorage keys;
    private final Liveness liveness;
    private final ClientDirectory clients;
    private final DpopProofs proofs;

    UserInfo(KeyStorage keys, Liveness liveness, ClientDirectory clients, DpopProofs proofs) {
        this.proofs = proofs;
        this.keys = keys;
        this.liveness = liveness;
        this.clients = clients;
    }

    public CompletableFuture<ObjectNode> of(App app, Presented presented) {
        return keys.check(app, presented.token(), TokenType.ACCESS)
                .thenCompose(token -> proofs.require(app, token, presented))
                .thenCompose(token -> liveness.holderOf(app, token)
                        .thenCompose(holder -> allowedTo(app, holder.grant().clientId())
                                .thenApply(allowed -> claims(
                                        holder,
                                        token.get("scope", Scopes::new),
                                        holder.isDelegated(token)
                                                ? allowed.within(token.get("scope", Scopes::new))
                                                : allowed))));
    }

    private CompletableFuture<Scopes> allowedTo(App app, @Nullable ClientId id) {
        return id == null
                ? CompletableFuture.completedFuture(Scopes.OF_A_USER)
                : clients.find(app.id(), id)
                        .thenApply(client -> client.map(Client::allowedScopes).orElse(Scopes.NONE));
    }

    private static ObjectNode claims(Liveness.Holder holder, Scopes granted, Scopes allowed) {
        // A token of the App's own sign-in API can read all of this at /v1/me anyway.
        Scopes scopes = holder.grant().clientId() == null && granted.contains(Scopes.ACCOUNT)
                ? allowed
                : granted.within(allowed);
        if (!scopes.contains(Scopes.OPENID)) {
            throw Refusal.of(Problem.INSUFFICIENT_SCOPE, "This call needs the scope openid.");
        }
        User user = holder.signedIn().user();
        RequestedClaims named = holder.grant().terms().claims();
        return UserClaims.of(
                        user,
                        scopes,
                        named == null ? List.of() : named.within(allowed).userinfo())
                .put("sub", user.id().value());
    }
}
