package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.TripId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Sealed;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;

@Singleton
public class TripRepository {
    private final Sql sql;

    TripRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(AppId app, TripId id, Digest device, Sealed details, Instant expiresAt) {
        sql.update(
                "INSERT INTO social_trips (id, app_id, device, details, expires_at) VALUES ($1, $2, $3, $4, $5)",
                id,
                app,
                device,
                details,
                expiresAt);
    }

    /** Hands a trip out once, and only to the browser that set out on it. */
    public Optional<Sealed> spend(AppId app, TripId id, Digest device) {
        return sql.one(
                row -> row.value("details", Sealed::new),
                "DELETE FROM social_trips WHERE app_id = $1 AND id = $2 AND device = $3 RETURNING details",
                app,
                id,
                device);
    }
}
