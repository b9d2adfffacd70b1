package dev.latchkey.provider.database;

import dev.latchkey.model.turns.Owner;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The times here are the database's own, so that the nodes' clocks need not agree. */
@Singleton
public class CacheChangeRepository {
    private final Sql sql;

    CacheChangeRepository(Sql sql) {
        this.sql = sql;
    }

    public record Change(long id, String cacheKey) {}

    public record Changes(List<Change> changes, Instant asOf) {}

    public void insert(String cacheKey) {
        sql.update("INSERT INTO cache_changes (cache_key) VALUES ($1)", cacheKey);
    }

    public CompletableFuture<Changes> since(Instant since) {
        return sql.lookUp(Owner.SERVER, row -> row, """
                SELECT now() AS as_of, c.id, c.cache_key
                FROM (SELECT 1) always_one_row LEFT JOIN cache_changes c ON c.created_at > $1""", since)
                .thenApply(rows -> new Changes(
                        rows.stream()
                                .filter(row -> !row.isNull("id"))
                                .map(row -> new Change(row.number("id"), row.text("cache_key")))
                                .toList(),
                        rows.get(0).time("as_of")));
    }

    public void deleteOlderThan(Duration age) {
        sql.update(
                "DELETE FROM cache_changes WHERE created_at < now() - $1::bigint * interval '1 second'",
                age.toSeconds());
    }
}
