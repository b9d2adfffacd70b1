package dev.latchkey.service.session;

import dev.latchkey.model.id.AppId;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.RevokedTokenRepository;
import dev.latchkey.provider.tokens.VerifiedToken;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The access tokens that were revoked one by one. They are cached by subject, so that a new token needs no look-up. */
@Singleton
class RevokedTokens {
    /** A subject who has more is looked up for each token. */
    private static final int MAX_CACHED_PER_SUBJECT = 1000;

    private final RevokedTokenRepository rows;
    private final RowCache<Set<String>> bySubject;

    RevokedTokens(RevokedTokenRepository rows, CacheInvalidation invalidation) {
        this.rows = rows;
        this.bySubject = new RowCache<>("revoked", 20_000, invalidation);
    }

    void add(AppId app, VerifiedToken token) {
        rows.insert(app, token.text("sub"), token.text("jti"), token.time("exp"));
        bySubject.invalidate(keyOf(app, token));
    }

    /** Whether the token is among them, or one that it was exchanged from. */
    CompletableFuture<Boolean> include(AppId app, VerifiedToken token) {
        String subject = token.text("sub");
        return bySubject
                .get(
                        keyOf(app, token),
                        () -> rows.lookUpIds(app, subject, MAX_CACHED_PER_SUBJECT + 1)
                                .thenApply(ids -> Optional.of(Set.copyOf(ids))))
                .thenApply(Optional::orElseThrow)
                .thenCompose(ids -> ids.size() > MAX_CACHED_PER_SUBJECT
                        ? rows.hasAny(app, subject, token.lineage())
                        : CompletableFuture.completedFuture(
                                !ids.isEmpty() && !Collections.disjoint(ids, token.lineage())));
    }

    private static String keyOf(AppId app, VerifiedToken token) {
        return app.value() + " " + token.text("sub");
    }
}
