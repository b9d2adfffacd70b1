package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.secret.Digest;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;

@Singleton
public class PushedRequestRepository {
    private final Sql sql;

    PushedRequestRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(Client client, Digest handle, String parameters, Instant expiresAt) {
        sql.update(
                "INSERT INTO pushed_requests (digest, app_id, client_id, parameters, expires_at) VALUES ($1, $2, $3, $4, $5)",
                handle,
                client.appId(),
                client.id(),
                parameters,
                expiresAt);
    }

    /** Gives a request that nobody has taken up to one browser, under a new handle. */
    public Optional<String> claim(
            AppId app, ClientId client, Digest handle, Digest newHandle, Digest device, Instant now, Instant newEnd) {
        return sql.one(row -> row.text("parameters"), """
         UPDATE pushed_requests SET digest = $4, device = $5, expires_at = $7
         WHERE app_id = $1 AND client_id = $2 AND digest = $3 AND device IS NULL AND expires_at > $6 RETURNING parameters""", app, client, handle, newHandle, device, now, newEnd);
    }

    public Optional<String> findClaimed(AppId app, ClientId client, Digest handle, Digest device, Instant now) {
        return sql.one(
                row -> row.text("parameters"),
                "SELECT parameters FROM pushed_requests WHERE app_id = $1 AND client_id = $2 AND digest = $3 AND device = $4 AND expires_at > $5",
                app,
                client,
                handle,
                device,
                now);
    }

    public boolean delete(AppId app, Digest handle) {
        return 1 == sql.update("DELETE FROM pushed_requests WHERE app_id = $1 AND digest = $2", app, handle);
    }
}
