package dev.latchkey.provider.database;

import dev.latchkey.model.authorization.DeviceCode;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.UserCode;
import dev.latchkey.model.secret.Digest;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Singleton
public class DeviceCodeRepository {
    private final Sql sql;

    DeviceCodeRepository(Sql sql) {
        this.sql = sql;
    }

    /** False if another device has that user code. */
    public boolean insert(DeviceCode code, UserCode userCode, Instant keepUntil) {
        return 1
                == sql.update(
                        """
         INSERT INTO device_codes (digest, app_id, client_id, user_code, request, next_poll_at, created_at, expires_at)
         VALUES ($1, $2, $3, $4, $5::text::jsonb, $6, $6, $7) ON CONFLICT DO NOTHING""",
                        code.digest(),
                        code.appId(),
                        code.clientId(),
                        Digest.of(userCode.value()),
                        Json.write(code.request()),
                        code.createdAt(),
                        keepUntil);
    }

    public Optional<DeviceCode> findUnanswered(AppId app, UserCode userCode) {
        return sql.one(
                DeviceCodeRepository::code,
                "SELECT * FROM device_codes WHERE app_id = $1 AND user_code = $2 AND NOT answered",
                app,
                Digest.of(userCode.value()));
    }

    public Optional<DeviceCode> find(Client client, Digest digest) {
        return sql.one(
                DeviceCodeRepository::code,
                "SELECT * FROM device_codes WHERE app_id = $1 AND client_id = $2 AND digest = $3",
                client.appId(),
                client.id(),
                digest);
    }

    /** True for the first answer. */
    public boolean answer(DeviceCode code, @Nullable SessionId approvedIn) {
        return 1
                == sql.update(
                        "UPDATE device_codes SET answered = true, session_id = $3 WHERE app_id = $1 AND digest = $2 AND NOT answered",
                        code.appId(),
                        code.digest(),
                        approvedIn);
    }

    /** False if it comes too early. */
    public boolean recordPoll(DeviceCode code, Instant now, Instant next) {
        return 1
                == sql.update(
                        "UPDATE device_codes SET next_poll_at = $4 WHERE app_id = $1 AND digest = $2 AND next_poll_at <= $3",
                        code.appId(),
                        code.digest(),
                        now,
                        next);
    }

    /** True for exactly one caller. */
    public boolean delete(DeviceCode code) {
        return 1
                == sql.update(
                        "DELETE FROM device_codes WHERE app_id = $1 AND digest = $2", code.appId(), code.digest());
    }

    public void deleteApproved(AppId app, UserId user, ClientId client) {
        sql.update(
                "DELETE FROM device_codes WHERE app_id = $1 AND client_id = $3 AND session_id IN (SELECT id FROM sessions WHERE user_id = $2)",
                app,
                user,
                client);
    }

    private static DeviceCode code(Columns row) {
        return new DeviceCode(
                row.value("digest", Digest::new),
                row.value("app_id", AppId::new),
                row.value("client_id", ClientId::new),
                row.document("request", DeviceCode.Request.class),
                row.flag("answered"),
                row.optional("session_id", SessionId::new),
                row.time("created_at"));
    }
}
