package dev.latchkey.service.oauth;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyStorage;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** RFC 6749 section 4.4. It never blocks. */
@Singleton
public class ClientCredentialsGrant {
    private final KeyStorage keys;
    private final Clock clock;

    ClientCredentialsGrant(KeyStorage keys, Clock clock) {
        this.keys = keys;
        this.clock = clock;
    }

    public CompletableFuture<TokenReply> grant(App app, Client client, @Nullable Scopes requested) {
        Scopes scopes = scopesFor(client, requested);
        int life = requireNonNullElse(
                client.settings().accessTokenSeconds(), app.settings().credentialsTokenSeconds());
        return keys.load(app.id()).thenApply(rings -> {
            Instant now = clock.instant();
            // RFC 9068 section 2.2
            Claims claims = new Claims(client.id(), now, now.plusSeconds(life))
                    .with("aud", rings.issuer())
                    .with("client_id", client.id());
            if (!scopes.isEmpty()) {
                claims.with("scope", scopes);
            }
            return new TokenReply(
                    rings.signAccess(app, TokenType.CREDENTIALS, claims),
                    "Bearer",
                    life,
                    null,
                    null,
                    scopes.isEmpty() ? null : scopes);
        });
    }

    private static Scopes scopesFor(Client client, @Nullable Scopes requested) {
        Scopes allowed = client.settings().scope();
        if (requested != null && !requested.without(allowed).isEmpty()) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_SCOPE,
                    "The client may not ask for: " + requested.without(allowed).value());
        }
        return requireNonNullElse(requested, allowed).without(Scopes.OF_A_USER);
    }
}
