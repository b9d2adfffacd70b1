package dev.latchkey.service.oauth;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.oauth.TokenTarget;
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

    public CompletableFuture<TokenReply> grant(App app, Client client, @Nullable Scopes requested, TokenTarget target) {
        if (client.isSelfDescribed() && !client.settings().approved()) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.UNAUTHORIZED_CLIENT,
                    "The App's owner has not approved this client for machine tokens.");
        }
        Scopes scopes = scopesFor(client, target.audience(), meant(client, target.audience(), requested));
        int life = requireNonNullElse(
                client.settings().accessTokenSeconds(), app.settings().credentialsTokenSeconds());
        return keys.load(app.id()).thenApply(rings -> {
            Instant now = clock.instant();
            // RFC 9068 section 2.2
            Claims claims = new Claims(client.id(), now, now.plusSeconds(life))
                    .meantFor(target, rings.issuer())
                    .with("client_id", client.id());
            if (!scopes.isEmpty()) {
                claims.with("scope", scopes);
            }
            return new TokenReply(
                    rings.signAccess(app, TokenType.CREDENTIALS, claims),
                    target.tokenType(),
                    life,
                    null,
                    null,
                    scopes.isEmpty() ? null : scopes,
                    null,
                    null);
        });
    }

    /** As at the authorization endpoint, what a client that described itself asks for in vain is left out. */
    private static @Nullable Scopes meant(Client client, Audience audience, @Nullable Scopes requested) {
        if (requested == null || !client.isSelfDescribed()) {
            return requested;
        }
        Scopes usable =
                requested.within(audience.narrow(client.settings().scope())).without(Scopes.OF_A_USER);
        // A request for nothing but scopes that it lacks is refused, or its token would be of no use.
        Scopes unknown = requested.without(Scopes.SUPPORTED);
        return !usable.isEmpty() ? usable : unknown.isEmpty() ? null : unknown;
    }

    /** No user is there to consent, so only the tenant's own client may ask for a resource's scopes that it does not list. */
    private static Scopes scopesFor(Client client, Audience audience, @Nullable Scopes requested) {
        Scopes listed = client.settings().scope();
        if (requested == null && audience.isIssuer() && client.hasDefaultScopes()) {
            return Scopes.NONE;
        }
        if (!client.hasDefaultScopes()
                && audience.resources().stream()
                        .map(resource -> Scopes.of(resource.details().scopes()))
                        .anyMatch(own -> !own.isEmpty() && own.within(listed).isEmpty())) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_TARGET, "The client has none of that resource's scopes.");
        }
        Scopes allowed = audience.narrow(client.settings().firstParty() ? audience.allowedTo(client) : listed);
        // Groups is a user's scope too, unless the tenant has one of that name.
        Scopes groups = Scopes.of(Scopes.GROUPS).without(audience.isIssuer() ? listed : audience.scopes());
        if (requested != null && !allowed.plus(groups).containsAll(requested)) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_SCOPE,
                    "The client may not ask for: " + requested.without(allowed).value());
        }
        return requireNonNullElse(requested, allowed.within(listed))
                .without(Scopes.OF_A_USER)
                .without(groups);
    }
}
