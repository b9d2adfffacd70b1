package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.Metadata;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.Role;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.model.user.Username;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

@Singleton
public class UserRepository {
    private static final String INSERT = """
            INSERT INTO users (app_id, id, email, email_verified, username, roles, public_metadata, private_metadata,
                banned, expires_at, profile, search_text, password_hash, credentials_version, updated_at, created_at, duties, search_grams, external_id)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11::text::jsonb, $12, $13, $14, $15, $16, $17::text::jsonb, $18, $19)""";

    private final Sql sql;

    UserRepository(Sql sql) {
        this.sql = sql;
    }

    /** Refuses an address or a username that is taken. */
    public void insert(User user) {
        sql.update(INSERT, columns(user));
    }

    /** Writes a user that this transaction has locked. */
    public void update(User user) {
        sql.update("""
                UPDATE users SET email = $3, email_verified = $4, username = $5, roles = $6, public_metadata = $7,
                    private_metadata = $8, banned = $9, expires_at = $10, profile = $11::text::jsonb, search_text = $12,
                    password_hash = $13, credentials_version = $14, updated_at = $15, created_at = $16,
                    duties = $17::text::jsonb, search_grams = $18, external_id = $19,
                """ + StrangerMailRepository.KEEP_PROVEN_EMAIL + " WHERE app_id = $1 AND id = $2", columns(user));
    }

    /** Call it with the user locked. Returns the organization that waited for this sign-in, and forgets it. */
    public Optional<OrganizationId> recordSignIn(AppId app, UserId id, Instant now) {
        return sql.one(row -> row.value("next_organization_id", OrganizationId::new), """
                WITH recorded AS (UPDATE users SET last_sign_in_at = $3, next_organization_id = NULL WHERE app_id = $1 AND id = $2)
                SELECT next_organization_id FROM users WHERE app_id = $1 AND id = $2 AND next_organization_id IS NOT NULL""", app, id, now);
    }

    public void setNextOrganization(AppId app, UserId id, OrganizationId organization) {
        sql.update("UPDATE users SET next_organization_id = $3 WHERE app_id = $1 AND id = $2", app, id, organization);
    }

    /** Swaps in another hash of the same password, unless the password has changed meanwhile. */
    public void rehash(AppId app, UserId id, PasswordHash old, PasswordHash fresh) {
        sql.update(
                "UPDATE users SET password_hash = $4 WHERE app_id = $1 AND id = $2 AND password_hash = $3",
                app,
                id,
                old,
                fresh);
    }

    public Optional<User> find(AppId app, UserId id) {
        return sql.one(UserRepository::user, "SELECT * FROM users WHERE app_id = $1 AND id = $2", app, id);
    }

    public CompletableFuture<Optional<User>> lookUp(AppId app, UserId id) {
        return sql.lookUpOne(
                sql.ownerOf(app), UserRepository::user, "SELECT * FROM users WHERE app_id = $1 AND id = $2", app, id);
    }

    public Optional<User> find(AppId app, Identifier identifier) {
        String column = identifier.value().contains("@") ? "email" : "username";
        return sql.one(
                UserRepository::user, "SELECT * FROM users WHERE app_id = $1 AND " + column + " = $2", app, identifier);
    }

    public Optional<User> find(AppId app, ExternalId id) {
        return sql.one(UserRepository::user, "SELECT * FROM users WHERE app_id = $1 AND external_id = $2", app, id);
    }

    /** Whatever changes a user or gives them a session takes this lock first, which puts those steps in one order. */
    public Optional<User> lock(AppId app, UserId id) {
        return sql.one(
                UserRepository::user, "SELECT * FROM users WHERE app_id = $1 AND id = $2 FOR NO KEY UPDATE", app, id);
    }

    public Optional<User> lock(AppId app, Email email) {
        return sql.one(
                UserRepository::user,
                "SELECT * FROM users WHERE app_id = $1 AND email = $2 FOR NO KEY UPDATE",
                app,
                email);
    }

    /** Puts in one order the transactions that may create a user with this address, which has no row to lock yet. */
    public void lockAddress(AppId app, Email email) {
        sql.lock(app, email);
    }

    public long count(AppId app) {
        return sql.one(row -> row.number("count"), "SELECT count(*) FROM users WHERE app_id = $1", app)
                .orElseThrow();
    }

    /**
     * Takes a locked user out of their App, where every query looks for them, and keeps nothing but the id, which their other
     * rows refer to. Whatever is unique or secret goes at once.
     */
    public void detach(User user) {
        sql.update("""
                WITH no_identities AS (DELETE FROM identities WHERE user_id = $2
                ), no_passkeys AS (DELETE FROM passkeys WHERE user_id = $2
                ), no_challenges AS (DELETE FROM challenges WHERE user_id = $2
                ), no_data_key AS (DELETE FROM data_keys WHERE user_id = $2)
                UPDATE users SET app_id = NULL, banned = true, email = '', username = NULL, external_id = NULL, password_hash = NULL,
                    profile = '{}', public_metadata = '{}', private_metadata = '{}', search_text = ' ', search_grams = '{}'
                WHERE app_id = $1 AND id = $2""", user.appId(), user.id());
    }

    private static @Nullable Object[] columns(User user) {
        UserDetails details = user.details();
        UserSearchTerms terms = new UserSearchTerms(user);
        return new @Nullable Object[] {
            user.appId(),
            user.id(),
            details.email(),
            details.emailVerified(),
            details.username(),
            details.roles(),
            details.publicMetadata().json(),
            details.privateMetadata().json(),
            details.banned(),
            details.expiresAt(),
            Json.write(user.profile()),
            terms.text(),
            user.passwordHash(),
            user.credentialsVersion(),
            user.updatedAt(),
            user.createdAt(),
            Json.write(user.duties()),
            terms.grams(),
            details.externalId()
        };
    }

    static User user(Columns row) {
        UserDetails details = new UserDetails(
                row.value("email", Email::new),
                row.flag("email_verified"),
                row.optional("username", Username::new),
                row.list("roles", Role::new),
                row.value("public_metadata", Metadata::new),
                row.value("private_metadata", Metadata::new),
                row.flag("banned"),
                row.optionalTime("expires_at"),
                row.optional("external_id", ExternalId::new));
        return new User(
                row.value("id", UserId::new),
                row.value("app_id", AppId::new),
                details,
                row.document("profile", Profile.class),
                row.document("duties", Duties.class),
                row.optional("password_hash", PasswordHash::new),
                row.integer("credentials_version"),
                row.time("created_at"),
                row.time("updated_at"),
                row.optionalTime("last_sign_in_at"));
    }
}
