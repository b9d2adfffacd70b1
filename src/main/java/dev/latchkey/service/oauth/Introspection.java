package dev.latchkey.service.oauth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.Futures;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.apikey.ApiKeyCheck;
import dev.latchkey.service.session.Liveness;
import dev.latchkey.service.session.OwnClaims;
import dev.latchkey.service.session.SessionTokens;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** RFC 7662. It never blocks. */
@Singleton
public class Introspection {
    private final KeyStorage keys;
    private final Liveness liveness;
    private final GrantRepository grants;
    private final ApiKeyCheck apiKeys;
    private final OwnClaims ownClaims;

    Introspection(
            KeyStorage keys, Liveness liveness, GrantRepository grants, ApiKeyCheck apiKeys, OwnClaims ownClaims) {
        this.apiKeys = apiKeys;
        this.keys = keys;
        this.liveness = liveness;
        this.grants = grants;
        this.ownClaims = ownClaims;
    }

    /** Why a token is not active is not told (section 2.2). */
    public CompletableFuture<ObjectNode> describe(App app, Client asker, Token token) {
        // Section 2.1: anyone could claim to be a public client.
        if (asker.settings().isPublic()) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_CLIENT, "Only a client that authenticates may introspect.");
        }
        if (token.value().startsWith(ApiKey.PREFIX)) {
            return asker.isSelfDescribed()
                    ? CompletableFuture.completedFuture(inactive())
                    : apiKeys.describe(app, new Secret(token.value()))
                            .thenApply(key -> key.orElseGet(Introspection::inactive));
        }
        return keys.check(app, token, TokenType.ACCESS, TokenType.CREDENTIALS, TokenType.REFRESH)
                .thenCompose(verified -> describe(app, asker, verified))
                .exceptionally(failure -> {
                    if (Futures.cause(failure) instanceof Refusal refusal
                            && refusal.problem() == Problem.INVALID_TOKEN) {
                        return inactive();
                    }
                    throw new CompletionException(Futures.cause(failure));
                });
    }

    private CompletableFuture<ObjectNode> describe(App app, Client asker, VerifiedToken token) {
        String type = token.boundTo() == null ? "Bearer" : "DPoP";
        // Section 4: anyone may have registered such a client, so it learns of its own tokens alone.
        if (asker.isSelfDescribed()
                && token.type() != TokenType.REFRESH
                && !token.text("client_id").equals(asker.id().value())) {
            return CompletableFuture.completedFuture(inactive());
        }
        return switch (token.type()) {
            case CREDENTIALS ->
                liveness.requireMachine(app, token)
                        .thenApply(live -> active(token.claims()).put("token_type", type));
            case ACCESS ->
                liveness.holderOf(app, token)
                        .thenCompose(holder -> ownClaims.updated(holder.signedIn(), token))
                        .thenApply(claims -> active(claims).put("token_type", type));
            default ->
                liveness.holderOf(app, token)
                        .thenCompose(
                                holder -> grants.lookUp(app.id(), holder.grant().id()))
                        .thenApply(current -> current.filter(grant -> asker.id().equals(grant.clientId())
                                        && grant.generation() == token.integer(SessionTokens.GENERATION))
                                .map(grant -> active(token.claims())
                                        .put("client_id", asker.id().value())
                                        .put("scope", grant.terms().scopes().value()))
                                .orElseGet(Introspection::inactive));
        };
    }

    private static ObjectNode active(ObjectNode claims) {
        return claims.put("active", true);
    }

    private static ObjectNode inactive() {
        return Json.MAPPER.createObjectNode().put("active", false);
    }
}
