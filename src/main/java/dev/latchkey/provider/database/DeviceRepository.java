package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;

@Singleton
public class DeviceRepository {
    private final Sql sql;

    DeviceRepository(Sql sql) {
        this.sql = sql;
    }

    /** Remembers a device, and says whether it is new. Of a row that was just inserted, xmax is 0. */
    public boolean remember(User user, Digest device, boolean trusted, Instant until) {
        return sql.one(row -> row.flag("is_new"), """
                INSERT INTO devices (app_id, user_id, digest, trusted, expires_at) VALUES ($1, $2, $3, $4, $5)
                ON CONFLICT (user_id, digest) DO UPDATE SET expires_at = $5 RETURNING xmax = 0 AS is_new""", user.appId(), user.id(), device, trusted, until)
                .orElseThrow();
    }

    /** Trust that would outlast the latest end, because the App has since shortened it, no longer counts. */
    public boolean isTrusted(User user, Digest device, Instant now, Instant latestEnd) {
        return sql.one(
                        row -> true,
                        "SELECT 1 FROM devices WHERE app_id = $1 AND user_id = $2 AND digest = $3 AND trusted AND expires_at > $4 AND expires_at <= $5",
                        user.appId(),
                        user.id(),
                        device,
                        now,
                        latestEnd)
                .isPresent();
    }

    public Optional<UserId> findUser(AppId app, Identifier identifier, Digest device, Instant now) {
        return sql.one(row -> row.value("id", UserId::new), """
                SELECT u.id FROM users u JOIN devices d ON d.user_id = u.id
                WHERE u.app_id = $1 AND (u.email = $2 OR u.username = $2) AND d.digest = $3 AND d.expires_at > $4""", app, identifier, device, now);
    }

    public long countTrusted(User user, Instant now) {
        return sql.one(
                        row -> row.number("count"),
                        "SELECT count(*) FROM devices WHERE app_id = $1 AND user_id = $2 AND trusted AND expires_at > $3",
                        user.appId(),
                        user.id(),
                        now)
                .orElseThrow();
    }

    public void distrustAll(AppId app, UserId user) {
        sql.update("DELETE FROM devices WHERE app_id = $1 AND user_id = $2 AND trusted", app, user);
    }
}
