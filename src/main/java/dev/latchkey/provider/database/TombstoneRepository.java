package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.Username;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Who has been in an App that has a migration hook. The former system still knows them, and must not bring them back once
 * they are deleted or have another address. Only hashes are kept.
 */
@Singleton
public class TombstoneRepository {
    private final Sql sql;

    TombstoneRepository(Sql sql) {
        this.sql = sql;
    }

    /** For a user as the former system describes them. */
    public void addMoved(User user) {
        add(user.appId(), allOf(user));
    }

    /** For a user who is deleted or leaves their address. A username that was chosen here may be someone else's there. */
    public void addLeaving(User user) {
        add(user.appId(), digestsOf(user, null));
    }

    public boolean has(User described) {
        return hasAny(described.appId(), allOf(described));
    }

    public boolean has(AppId app, Email email) {
        return hasAny(app, List.of(digest(app, "email", email)));
    }

    private void add(AppId app, List<Digest> digests) {
        sql.update(
                "INSERT INTO tombstones SELECT app_id, unnest($2::text[]) FROM migration_hooks WHERE app_id = $1 ON CONFLICT DO NOTHING",
                app,
                digests);
    }

    private boolean hasAny(AppId app, List<Digest> digests) {
        return sql.one(
                        row -> true,
                        "SELECT 1 FROM tombstones WHERE app_id = $1 AND digest = ANY($2) LIMIT 1",
                        app,
                        digests)
                .isPresent();
    }

    private static List<Digest> allOf(User user) {
        return digestsOf(user, user.details().username());
    }

    private static List<Digest> digestsOf(User user, @Nullable Username username) {
        AppId app = user.appId();
        List<Digest> digests = new ArrayList<>(List.of(digest(app, "email", user.email())));
        Optional.ofNullable(user.details().externalId()).ifPresent(id -> digests.add(digest(app, "id", id)));
        Optional.ofNullable(username).ifPresent(name -> digests.add(digest(app, "username", name)));
        return digests;
    }

    private static Digest digest(AppId app, String kind, TextValue value) {
        return Digest.of(app.value() + " " + kind + " " + value.value());
    }
}
