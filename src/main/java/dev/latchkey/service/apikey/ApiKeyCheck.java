package dev.latchkey.service.apikey;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.app.App;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.provider.database.ApiKeyRepository;
import dev.latchkey.provider.database.UserRepository;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Says what an API key stands for. It reads the database each time, so a revocation or a ban holds at once on every node. */
@Singleton
public class ApiKeyCheck {
    /** How exact the last use is, so that a busy key does not cost a write a call. */
    private static final Duration USE_PRECISION = Duration.ofMinutes(1);

    private final ApiKeyRepository keys;
    private final UserRepository users;
    private final PublicUrl publicUrl;
    private final Clock clock;

    ApiKeyCheck(ApiKeyRepository keys, UserRepository users, PublicUrl publicUrl, Clock clock) {
        this.keys = keys;
        this.users = users;
        this.publicUrl = publicUrl;
        this.clock = clock;
    }

    /** The reply of RFC 7662 section 2.2, or nothing for a key that does not work. It never blocks. */
    public CompletableFuture<Optional<ObjectNode>> describe(App app, Secret secret) {
        Instant now = clock.instant();
        return keys.lookUp(app.id(), secret.digest(), now)
                .thenCompose(found -> found.filter(key -> app.settings().apiKeys())
                        .map(key -> describe(app, key, now)
                                .thenCompose(reply -> recordUse(app, key, reply.isPresent(), now)
                                        .thenApply(done -> reply)))
                        .orElse(CompletableFuture.completedFuture(Optional.empty())));
    }

    private CompletableFuture<Optional<ObjectNode>> describe(App app, ApiKey key, Instant now) {
        ObjectNode reply = Json.MAPPER
                .createObjectNode()
                .put("active", true)
                .put("token_type", "api_key")
                .put("iss", publicUrl.issuer(app.id()))
                .put("sub", key.subject().value())
                .put("jti", key.id().value())
                .put("scope", Scopes.of(key.scopes()).value())
                .put("iat", key.createdAt().getEpochSecond())
                .put("exp", key.expiresAt().getEpochSecond());
        UserId user = key.userId();
        return user == null
                ? CompletableFuture.completedFuture(
                        Optional.of(reply.put("org_id", key.subject().value())))
                : users.lookUp(app.id(), user)
                        .thenApply(found -> found.filter(
                                        owner -> owner.barredAt(now).isEmpty())
                                .map(owner -> owner.details().emailVerified()
                                        ? reply.put("username", owner.email().value())
                                        : reply));
    }

    private CompletableFuture<Boolean> recordUse(App app, ApiKey key, boolean worked, Instant now) {
        Instant last = key.lastUsedAt();
        return worked && (last == null || now.isAfter(last.plus(USE_PRECISION)))
                ? keys.recordUse(app.id(), key.id(), now)
                : CompletableFuture.completedFuture(false);
    }
}
