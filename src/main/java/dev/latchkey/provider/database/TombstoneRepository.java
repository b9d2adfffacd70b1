package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.Username;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who has come from a former system, or has been in an App that has a migration hook. That system still knows them, and must not bring them back once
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
        if (user.details().externalId() != null || isImportedOrHasHook(user)) {
            add(user.appId(), digestsOf(user, null));
        }
    }

    public boolean has(User described) {
        return hasAny(described.appId(), allOf(described));
    }

    public boolean has(AppId app, Email email) {
        return hasAny(app, List.of(digest(app, "email", email)));
    }

    /** Those of these users whose address or external id has one. In an App with none, it costs one look at the index. */
    public Set<UserId> among(AppId app, List<User> users) {
        if (sql.one(row -> true, "SELECT 1 FROM tombstones WHERE app_id = $1 LIMIT 1", app)
                .isEmpty()) {
            return Set.of();
        }
        Map<Digest, UserId> wanted = new HashMap<>();
        users.forEach(user -> digestsOf(user, null).forEach(digest -> wanted.putIfAbsent(digest, user.id())));
        return Set.copyOf(sql.list(
                row -> requireNonNull(wanted.get(row.value("digest", Digest::new))),
                "SELECT found.digest FROM unnest($2::text[]) wanted, LATERAL (SELECT digest FROM tombstones WHERE app_id = $1 AND digest = wanted LIMIT 1) found",
                app,
                List.copyOf(wanted.keySet())));
    }

    private boolean isImportedOrHasHook(User user) {
        return sql.one(
                        row -> true,
                        "SELECT 1 FROM users WHERE app_id = $1 AND id = $2 AND (import_id IS NOT NULL OR EXISTS (SELECT FROM migration_hooks WHERE app_id = $1))",
                        user.appId(),
                        user.id())
                .isPresent();
    }

    private void add(AppId app, List<Digest> digests) {
        sql.update("INSERT INTO tombstones SELECT $1::text, unnest($2::text[]) ON CONFLICT DO NOTHING", app, digests);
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
