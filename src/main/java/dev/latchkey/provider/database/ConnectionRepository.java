package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ConnectionSettings;
import dev.latchkey.model.social.ProviderName;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

@Singleton
public class ConnectionRepository {
    private final Sql sql;

    ConnectionRepository(Sql sql) {
        this.sql = sql;
    }

    public void put(AppId app, Connection connection, Sealed secret, Instant now) {
        sql.update("""
                INSERT INTO providers (app_id, name, settings, secret, created_at) VALUES ($1, $2, $3::text::jsonb, $4, $5)
                ON CONFLICT (app_id, name) DO UPDATE SET settings = excluded.settings, secret = excluded.secret""", app, connection.name(), Json.write(connection.settings()), secret, now);
    }

    /** Reads it, and keeps others from setting it up or changing it until the transaction ends. */
    public Optional<Connection> lock(AppId app, ProviderName name) {
        sql.lock(app, () -> "provider " + name.value());
        return all(app).stream().filter(found -> found.name().equals(name)).findFirst();
    }

    public List<Connection> all(AppId app) {
        return sql.list(
                row -> new Connection(
                        row.value("name", ProviderName::new), row.document("settings", ConnectionSettings.class)),
                "SELECT name, settings FROM providers WHERE app_id = $1 ORDER BY created_at",
                app);
    }

    public Optional<Sealed> secretOf(AppId app, ProviderName name) {
        return sql.one(
                row -> row.value("secret", Sealed::new),
                "SELECT secret FROM providers WHERE app_id = $1 AND name = $2",
                app,
                name);
    }

    public boolean delete(AppId app, ProviderName name) {
        return 1 == sql.update("DELETE FROM providers WHERE app_id = $1 AND name = $2", app, name);
    }
}
