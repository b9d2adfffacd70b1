package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Digest;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

@Singleton
public class SpentIdRepository {
    private final Sql sql;

    SpentIdRepository(Sql sql) {
        this.sql = sql;
    }

    /** True for the first caller on any node. */
    public CompletableFuture<Boolean> spend(AppId app, Digest id, Instant keepUntil) {
        return sql.submit(
                        sql.ownerOf(app),
                        row -> true,
                        "INSERT INTO spent_ids VALUES ($1, $2, $3) ON CONFLICT DO NOTHING RETURNING 1",
                        app,
                        id,
                        keepUntil)
                .thenApply(Optional::isPresent);
    }
}
