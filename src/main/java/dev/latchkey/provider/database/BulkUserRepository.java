package dev.latchkey.provider.database;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ImportId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.model.user.Role;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.model.user.Username;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads and writes users by the thousand, for imports and exports. */
@Singleton
public class BulkUserRepository {
    private static final String ROWS = """
        unnest($2::text[], $3::text[], $4::text[]::boolean[], $5::text[], $6::text[], $7::text[], $8::text[], $9::text[]::boolean[],
          $10::text[]::timestamptz[], $11::text[]::jsonb[], $12::text[], $13::text[], $14::text[], $15::text[]::timestamptz[],
          $16::text[]::timestamptz[], $17::text[]::timestamptz[], $18::text[]::jsonb[], $19::text[], $20::text[], $21::text[]::boolean[])
        fresh (id, email, email_verified, username, roles, public_metadata, private_metadata, banned, expires_at, profile,
          search_text, search_grams, password_hash, created_at, updated_at, last_sign_in_at, duties, external_id, import_id, bare)""";
    private static final List<Function<Row, @Nullable Object>> COLUMNS = List.of(
            row -> row.user().id(),
            row -> row.user().email(),
            detail(UserDetails::emailVerified),
            detail(UserDetails::username),
            detail(details -> arrayOf(details.roles())),
            detail(details -> details.publicMetadata().json()),
            detail(details -> details.privateMetadata().json()),
            detail(UserDetails::banned),
            detail(UserDetails::expiresAt),
            row -> Json.write(row.user().profile()),
            row -> row.terms().text(),
            row -> row.terms().gramsLiteral(),
            row -> row.user().passwordHash(),
            row -> row.user().createdAt(),
            row -> row.user().updatedAt(),
            row -> row.user().lastSignInAt(),
            row -> Json.write(row.user().duties()),
            detail(UserDetails::externalId),
            Row::importId,
            Row::bare);

    private final Sql sql;

    BulkUserRepository(Sql sql) {
        this.sql = sql;
    }

    /** A user, and the import that made them, if one did. */
    public record Known(User user, @Nullable ImportId importId, boolean bare) {}

    /** The terms are costly, and fill two columns. */
    private record Row(User user, @Nullable ImportId importId, boolean bare, UserSearchTerms terms) {}

    /** The second factors of a user that can move to another App, and whether they have one that cannot. */
    public record Movable(UserId user, @Nullable Sealed totp, boolean byEmail, boolean byPasskey) {}

    /** The tables grow far faster than their statistics, and a plan that suited them when they were small would read them whole. */
    public void prepareTransaction() {
        // A batch that a crash takes back is read again, and the commit that ends the import waits for all of them.
        sql.update("SET LOCAL synchronous_commit = off");
        sql.list(
                row -> true,
                "SELECT set_config('enable_seqscan', 'off', true), set_config('plan_cache_mode', 'force_custom_plan', true), set_config('jit', 'off', true), set_config('work_mem', '64MB', true)");
    }

    /** Searches read all that waits to enter their index, so none of an import's may be left waiting. */
    public void settle() {
        sql.list(row -> true, "SELECT gin_clean_pending_list('users_by_grams')");
    }

    public void refreshStatistics() {
        sql.update("ANALYZE users");
    }

    /** Locks those who have one of these addresses, external ids or usernames. It throws {@link LargeResults.TooLarge}. */
    public List<Known> lockMatching(AppId app, List<Email> emails, List<ExternalId> ids, List<Username> usernames) {
        return sql.batch(BulkUserRepository::known, """
         SELECT * FROM users WHERE id = ANY(ARRAY(
           SELECT (SELECT id FROM users WHERE app_id = $1 AND email = wanted) FROM unnest($2::text[]) wanted UNION
           SELECT (SELECT id FROM users WHERE app_id = $1 AND external_id = wanted) FROM unnest($3::text[]) wanted UNION
           SELECT (SELECT id FROM users WHERE app_id = $1 AND username = wanted) FROM unnest($4::text[]) wanted))
         ORDER BY id FOR NO KEY UPDATE""", app, emails, ids, usernames);
    }

    public Optional<Known> lock(AppId app, UserId id) {
        return sql.one(
                BulkUserRepository::known,
                "SELECT * FROM users WHERE app_id = $1 AND id = $2 FOR NO KEY UPDATE",
                app,
                id);
    }

    /** Notes that the roles or the metadata of a user, if imported, are no longer what the import brought. */
    public void markEdited(User user) {
        sql.update(
                "UPDATE users SET edited = true WHERE app_id = $1 AND id = $2 AND import_id IS NOT NULL AND NOT edited",
                user.appId(),
                user.id());
    }

    public boolean isEdited(User user) {
        return sql.one(
                        row -> true,
                        "SELECT 1 FROM users WHERE app_id = $1 AND id = $2 AND edited",
                        user.appId(),
                        user.id())
                .isPresent();
    }

    public List<Known> lockAll(AppId app, List<UserId> ids) {
        return sql.list(
                BulkUserRepository::known,
                "SELECT * FROM users WHERE id = ANY($2) AND app_id || '' = $1 ORDER BY id FOR NO KEY UPDATE",
                app,
                ids);
    }

    public List<Identity> findIdentities(AppId app, List<ExternalIdentity> wanted) {
        return sql.list(
                IdentityRepository::identity,
                """
         SELECT found.* FROM unnest($2::text[], $3::text[]) wanted (name, key),
           LATERAL (SELECT * FROM identities WHERE app_id = $1 AND provider = name AND subject = key LIMIT 1) found""",
                app,
                wanted.stream().map(ExternalIdentity::provider).toList(),
                wanted.stream().map(ExternalIdentity::subject).toList());
    }

    public void insert(AppId app, List<Known> users) {
        sql.forAll("""
         INSERT INTO users (app_id, id, email, email_verified, username, roles, public_metadata, private_metadata, banned, expires_at, profile,
           search_text, search_grams, password_hash, created_at, updated_at, last_sign_in_at, duties, external_id, import_id, bare, credentials_version)
         SELECT $1, id, email, email_verified, username, roles::text[], public_metadata, private_metadata, banned, expires_at, profile,
           search_text, search_grams::integer[], password_hash, created_at, updated_at, last_sign_in_at, duties, external_id, import_id, bare, 0
         FROM\s""" + ROWS, app, rowsOf(users), COLUMNS);
    }

    /** Writes users that this transaction has locked. */
    public void update(AppId app, List<Known> users) {
        sql.forAll(
                """
         UPDATE users SET (email_verified, username, roles, public_metadata, private_metadata, banned, profile, search_text, search_grams,
           password_hash, created_at, updated_at, last_sign_in_at, external_id, bare)
         = (fresh.email_verified, fresh.username, fresh.roles::text[], fresh.public_metadata, fresh.private_metadata, fresh.banned, fresh.profile,
           fresh.search_text, fresh.search_grams::integer[], fresh.password_hash, fresh.created_at, fresh.updated_at, fresh.last_sign_in_at, fresh.external_id, fresh.bare),
         """ + StrangerMailRepository.KEEP_PROVEN_EMAIL + " FROM " + ROWS
                        + " WHERE users.id = fresh.id AND users.app_id || '' = $1",
                app,
                rowsOf(users),
                COLUMNS);
    }

    public void insertIdentities(AppId app, List<Identity> identities) {
        sql.forAll(
                "INSERT INTO identities (app_id, id, user_id, provider, subject, email, created_at) SELECT $1, * FROM unnest($2::text[], $3::text[], $4::text[], $5::text[], $6::text[], $7::text[]::timestamptz[])",
                app,
                identities,
                List.of(
                        Identity::id,
                        Identity::userId,
                        link -> link.external().provider(),
                        link -> link.external().subject(),
                        link -> link.external().email(),
                        Identity::createdAt));
    }

    public void insertFactors(AppId app, List<Movable> factors) {
        sql.forAll("""
         INSERT INTO factors (app_id, user_id, totp, by_email) SELECT $1, * FROM unnest($2::text[], $3::text[], $4::text[]::boolean[])
         ON CONFLICT (user_id) DO UPDATE SET totp = coalesce(factors.totp, excluded.totp)""", app, factors, List.of(Movable::user, Movable::totp, Movable::byEmail));
    }

    /** From the oldest, so that whoever signs up meanwhile is not missed. Fewer than the limit if they are large. */
    public List<User> after(AppId app, @Nullable User last, int limit) {
        Where where = last == null
                ? Where.inApp(app)
                : Where.inApp(app).and("(created_at, id) > (?, ?)", last.createdAt(), last.id());
        return sql.first(
                UserRepository::user,
                "SELECT * FROM users" + where.sql() + " ORDER BY created_at, id LIMIT " + limit,
                where.parameters());
    }

    /** Empty if those of several users are too many to hold at once. */
    public Optional<List<Identity>> identitiesOf(AppId app, List<UserId> users) {
        // Here and below, the App is compared in a way that keeps the planner from using its index instead of the
        // users'.
        String query =
                "SELECT * FROM identities WHERE user_id = ANY($2) AND app_id || '' = $1 ORDER BY created_at, provider";
        return users.size() == 1
                ? Optional.of(sql.list(IdentityRepository::identity, query, app, users))
                : sql.ifSmall(IdentityRepository::identity, query, app, users);
    }

    /** Of those who have any. */
    public Map<UserId, Integer> identityCounts(AppId app, List<UserId> users) {
        return sql
                .list(
                        row -> Map.entry(row.value("user_id", UserId::new), row.integer("count")),
                        "SELECT user_id, count(*) FROM identities WHERE user_id = ANY($2) AND app_id || '' = $1 GROUP BY user_id",
                        app,
                        users)
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    public List<Movable> factorsOf(AppId app, List<UserId> users) {
        return sql.list(
                row -> new Movable(
                        row.value("user_id", UserId::new),
                        row.optional("totp", Sealed::new),
                        row.flag("by_email"),
                        row.flag("by_passkey")),
                "SELECT * FROM factors WHERE user_id = ANY($2) AND app_id || '' = $1",
                app,
                users);
    }

    private static Known known(Columns row) {
        return new Known(UserRepository.user(row), row.optional("import_id", ImportId::new), row.flag("bare"));
    }

    private static List<Row> rowsOf(List<Known> users) {
        return users.stream()
                .map(known -> new Row(known.user(), known.importId(), known.bare(), new UserSearchTerms(known.user())))
                .toList();
    }

    private static Function<Row, @Nullable Object> detail(Function<UserDetails, @Nullable Object> part) {
        return row -> part.apply(row.user().details());
    }

    /** An array of arrays must be square, so each row's travels as a literal (PostgreSQL manual, "Array Value Input"). */
    private static String arrayOf(List<Role> roles) {
        return roles.stream()
                .map(role -> '"' + role.value().replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                .collect(joining(",", "{", "}"));
    }
}
