package dev.latchkey.provider.database;

import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.id.ApiKeyId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.ScopeName;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

@Singleton
public class ApiKeyRepository {
    /** Its maker could still make it. A deleted user's row counts as banned. */
    private static final String WORKING = """
            SELECT * FROM api_keys k WHERE app_id = $1 AND digest = $2 AND expires_at > $3 AND (NOT ends_with_maker OR EXISTS (
                SELECT FROM memberships m JOIN users u ON u.id = m.user_id
                LEFT JOIN organization_roles r ON r.app_id = m.app_id AND r.name = m.role
                WHERE m.organization_id = k.organization_id AND m.user_id = k.created_by
                  AND NOT u.banned AND (u.expires_at IS NULL OR u.expires_at > $3)
                  AND (m.role = 'admin' OR 'org:api_keys:manage' = ANY(r.permissions))))""";

    private final Sql sql;

    ApiKeyRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(AppId app, ApiKey key, Digest digest) {
        sql.update(
                """
         INSERT INTO api_keys (app_id, id, user_id, organization_id, created_by, name, scopes, digest, created_at, expires_at, ends_with_maker)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)""",
                app,
                key.id(),
                key.userId(),
                key.organizationId(),
                key.createdBy(),
                key.name(),
                Scopes.of(key.scopes()),
                digest,
                key.createdAt(),
                key.expiresAt(),
                key.organizationId() != null && key.createdBy() != null);
    }

    public Page<ApiKey> page(AppId app, ApiKey.Owner owner, Instant now, PageRequest request) {
        return sql.page(ApiKeyRepository::key, "api_keys", of(app, owner).and("expires_at > ?", now), request);
    }

    /** The count holds until the transaction ends. */
    public long lockAndCount(AppId app, ApiKey.Owner owner, Instant now) {
        sql.lock(app, owner::toString);
        Where where = of(app, owner).and("expires_at > ?", now);
        return sql.one(row -> row.number("count"), "SELECT count(*) FROM api_keys" + where.sql(), where.parameters())
                .orElseThrow();
    }

    public Optional<ApiKey> find(AppId app, ApiKey.Owner owner, ApiKeyId id) {
        Where where = of(app, owner).and("id = ?", id);
        return sql.one(ApiKeyRepository::key, "SELECT * FROM api_keys" + where.sql(), where.parameters());
    }

    public CompletableFuture<Optional<ApiKey>> lookUp(AppId app, Digest digest, Instant now) {
        return sql.lookUpOne(sql.ownerOf(app), ApiKeyRepository::key, WORKING, app, digest, now);
    }

    public CompletableFuture<Boolean> recordUse(AppId app, ApiKeyId id, Instant now) {
        return sql.submit(
                        sql.ownerOf(app),
                        row -> true,
                        "UPDATE api_keys SET last_used_at = $3 WHERE app_id = $1 AND id = $2 RETURNING 1",
                        app,
                        id,
                        now)
                .thenApply(Optional::isPresent);
    }

    public void delete(AppId app, ApiKeyId id) {
        sql.update("DELETE FROM api_keys WHERE app_id = $1 AND id = $2", app, id);
    }

    public void deleteAll(AppId app, UserId user) {
        sql.update("DELETE FROM api_keys WHERE app_id = $1 AND user_id = $2", app, user);
    }

    /** Deletes and returns the keys that end with this member, in one of their organizations or in all. */
    public List<ApiKey> deleteMadeBy(AppId app, UserId member, @Nullable OrganizationId organization) {
        Where theirs = Where.ofUser(member).andIfGiven("organization_id = ?", organization);
        return sql.list(
                ApiKeyRepository::key,
                "DELETE FROM api_keys WHERE app_id = " + theirs.bind(app)
                        + " AND created_by = $1 AND ends_with_maker AND organization_id IN (SELECT organization_id FROM memberships"
                        + theirs.sql() + ") RETURNING *",
                theirs.parameters());
    }

    private static Where of(AppId app, ApiKey.Owner owner) {
        return Where.inApp(app)
                .andIfGiven("user_id = ?", owner.user())
                .andIfGiven("organization_id = ?", owner.organization());
    }

    private static ApiKey key(Columns row) {
        return new ApiKey(
                row.value("id", ApiKeyId::new),
                row.optional("user_id", UserId::new),
                row.optional("organization_id", OrganizationId::new),
                row.optional("created_by", UserId::new),
                row.value("name", Name::new),
                row.value("scopes", Scopes::new).names().stream()
                        .map(ScopeName::new)
                        .toList(),
                row.time("created_at"),
                row.time("expires_at"),
                row.optionalTime("last_used_at"));
    }
}
