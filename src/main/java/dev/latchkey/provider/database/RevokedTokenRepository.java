package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

@Singleton
public class RevokedTokenRepository {
    private final Sql sql;

    RevokedTokenRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(AppId app, String subject, String tokenId, Instant expiresAt) {
        sql.update(
                "INSERT INTO revoked_tokens (app_id, subject, token_id, expires_at) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
                app,
                subject,
                tokenId,
                expiresAt);
    }

    public CompletableFuture<List<String>> lookUpIds(AppId app, String subject, int limit) {
        return sql.lookUp(
                sql.ownerOf(app),
                row -> row.text("token_id"),
                "SELECT token_id FROM revoked_tokens WHERE app_id = $1 AND subject = $2 LIMIT $3",
                app,
                subject,
                limit);
    }

    public CompletableFuture<Boolean> hasAny(AppId app, String subject, List<String> tokenIds) {
        return sql.lookUpOne(
                        sql.ownerOf(app),
                        row -> true,
                        "SELECT 1 FROM revoked_tokens WHERE app_id = $1 AND subject = $2 AND token_id = ANY($3)",
                        app,
                        subject,
                        tokenIds)
                .thenApply(Optional::isPresent);
    }
}
