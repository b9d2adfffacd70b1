package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.Realm;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Keycloak realms that wait for their users, and users who wait for their realm. Both go with their import's report. */
@Singleton
public class RealmRepository {
    /** What a member takes beside its grants, in its row and its index entries. */
    private static final int BYTES_OF_A_MEMBER = 250;

    private static final int MAX_GRANT_BYTES = 1 << 20;

    private final Sql sql;
    private final ImportUsageRepository usage;

    RealmRepository(Sql sql, ImportUsageRepository usage) {
        this.sql = sql;
        this.usage = usage;
    }

    public record Waiting(UserId user, Realm.Member member) {}

    public void insert(Import job, Realm realm) {
        String json = Json.write(realm);
        long inserted = sql.update(
                "INSERT INTO import_realms VALUES ($1, $2, $3) ON CONFLICT DO NOTHING", job.id(), realm.name(), json);
        usage.addKept(job, inserted * json.length());
    }

    /** The newest of this name in the import's App. A dry run's counts only for another dry run. */
    public Optional<Realm> find(Import job, String name) {
        return sql.one(row -> Json.read(row.text("realm"), Realm.class), """
         SELECT realm FROM import_realms JOIN imports ON id = import_id WHERE app_id = $1 AND name = $2 AND (NOT dry_run OR $3)
         ORDER BY created_at DESC LIMIT 1""", job.appId(), name, job.dryRun());
    }

    public void addMembers(Import job, List<Waiting> members) {
        sql.forAll(
                "INSERT INTO import_members (import_id, user_id, realm, grants) SELECT $1, * FROM unnest($2::text[], $3::text[], $4::text[])",
                job.id(),
                members,
                List.of(
                        Waiting::user,
                        waiting -> waiting.member().realm(),
                        waiting -> Json.write(waiting.member().grants())));
        usage.addKept(
                job,
                members.stream()
                        .mapToLong(waiting -> BYTES_OF_A_MEMBER
                                + Json.write(waiting.member().grants()).length())
                        .sum());
    }

    /** Removes and returns some of those who wait for this realm, fewer than the limit if their grants are long. */
    public List<Waiting> takeMembers(AppId app, String realm, int limit) {
        return sql.list(
                row -> new Waiting(
                        row.value("user_id", UserId::new),
                        new Realm.Member(realm, Json.read(row.text("grants"), Realm.Grants.class))),
                """
         DELETE FROM import_members WHERE user_id = ANY(ARRAY(
           SELECT user_id FROM (
             SELECT user_id, sum(bytes) OVER (ROWS UNBOUNDED PRECEDING) - bytes AS before FROM (
               SELECT user_id, octet_length(grants) AS bytes FROM import_members
               WHERE import_id = ANY(ARRAY(SELECT id FROM imports WHERE app_id = $1)) AND realm = $2 LIMIT $3) few) counted
           WHERE before < $4))
         RETURNING *""",
                app,
                realm,
                limit,
                MAX_GRANT_BYTES);
    }
}
