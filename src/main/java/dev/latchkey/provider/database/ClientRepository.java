package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.token.TokenType;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

@Singleton
public class ClientRepository {
    /** Neither it nor its Account is deleted. */
    static final String EXISTS =
            "clients.deleted_at IS NULL AND NOT EXISTS (SELECT FROM accounts a WHERE a.id = clients.account_id AND a.deleted_at IS NOT NULL)";

    private static final Duration NEVER_USED = Duration.ofDays(1);
    private static final Duration NO_LONGER_USED = Duration.ofDays(90);

    private final Sql sql;

    ClientRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(Client client) {
        sql.update(
                "INSERT INTO clients (app_id, id, settings, secrets, created_at, source, unused_at) VALUES ($1, $2, $3::text::jsonb, $4::text::jsonb, $5, $6, $7)",
                client.appId(),
                client.id(),
                Json.write(client.settings()),
                Json.write(client.secrets()),
                client.createdAt(),
                client.source(),
                client.isSelfDescribed() ? client.createdAt().plus(NEVER_USED) : null);
    }

    public CompletableFuture<Optional<Client>> lookUp(AppId app, ClientId id) {
        return sql.lookUpOne(
                sql.ownerOf(app),
                ClientRepository::client,
                "SELECT * FROM clients WHERE app_id = $1 AND id = $2 AND " + EXISTS,
                app,
                id);
    }

    public Optional<Client> lock(AppId app, ClientId id) {
        return sql.one(
                ClientRepository::client,
                "SELECT * FROM clients WHERE app_id = $1 AND id = $2 AND deleted_at IS NULL FOR NO KEY UPDATE",
                app,
                id);
    }

    /** Puts in one order the transactions that may create a client with this id, which has no row to lock yet. */
    public void lockId(AppId app, ClientId id) {
        sql.lock(app, id);
    }

    public Page<Client> page(AppId app, PageRequest request) {
        return sql.page(ClientRepository::client, "clients", Where.inApp(app).and("deleted_at IS NULL"), request);
    }

    public Optional<Client> findForBrowser(AppId app) {
        return sql.one(ClientRepository::client, """
         SELECT * FROM clients WHERE app_id = $1 AND deleted_at IS NULL AND settings ->> 'redirect_uris' LIKE '%"http%://%'
           AND settings @> '{"first_party": true, "token_endpoint_auth_method": "none", "grant_types": ["refresh_token"]}'
         ORDER BY created_at LIMIT 1""", app)
                .filter(client -> client.settings().redirectUris().stream().anyMatch(RedirectUri::isWeb));
    }

    /** The redirect URIs of the tenant's own clients, without their paths and queries. */
    public CompletableFuture<List<RedirectUri>> lookUpRedirectSites(AppId app, int limit) {
        return sql.lookUp(sql.ownerOf(app), row -> row.value("site", RedirectUri::new), """
         SELECT DISTINCT site
         FROM clients, jsonb_array_elements_text(settings -> 'redirect_uris') uri, substring(uri FROM '^[^/?]*//[^/?]+') site
         WHERE app_id = $1 AND account_id IS NULL AND source = 'tenant' AND deleted_at IS NULL AND site IS NOT NULL
         LIMIT $2""", app, limit);
    }

    /** The longest lifetime that any of the App's clients has set for its access or ID tokens. */
    public Duration longestLife(AppId app, TokenType type) {
        return sql.one(
                        row -> Duration.ofSeconds(row.integer("seconds")),
                        "SELECT coalesce(max((settings ->> $2)::integer), 0) AS seconds FROM clients WHERE app_id = $1",
                        app,
                        type == TokenType.ID ? "id_token_seconds" : "access_token_seconds")
                .orElseThrow();
    }

    public void update(Client client) {
        sql.update(
                "UPDATE clients SET settings = $3::text::jsonb, secrets = $4::text::jsonb WHERE app_id = $1 AND id = $2",
                client.appId(),
                client.id(),
                Json.write(client.settings()),
                Json.write(client.secrets()));
    }

    public void setRegistrationToken(Client client, Digest token) {
        sql.update(
                "UPDATE clients SET registration_digest = $3 WHERE app_id = $1 AND id = $2",
                client.appId(),
                client.id(),
                token);
    }

    public Optional<Client> findRegistered(AppId app, ClientId id, Digest token) {
        return sql.one(
                ClientRepository::client,
                "SELECT * FROM clients WHERE app_id = $1 AND id = $2 AND registration_digest = $3 FOR NO KEY UPDATE",
                app,
                id,
                token);
    }

    /** Writes at most once a day, since all of a client's users would otherwise queue for its row. */
    public void recordUse(Client client, Instant now) {
        sql.update(
                "UPDATE clients SET unused_at = $3 WHERE app_id = $1 AND id = $2 AND unused_at < $3::timestamptz - interval '1 day'",
                client.appId(),
                client.id(),
                now.plus(NO_LONGER_USED));
    }

    /** Across all Apps, for the sweeper. */
    public List<Client> lockUnused(Instant now, int limit) {
        return sql.list(ClientRepository::client, """
         SELECT * FROM clients c WHERE unused_at <= $1 AND NOT settings @> '{"approved": true}'
           AND NOT EXISTS (SELECT FROM grants WHERE app_id = c.app_id AND client_id = c.id)
           AND NOT EXISTS (SELECT FROM consents WHERE app_id = c.app_id AND id = c.id)
         LIMIT $2 FOR UPDATE SKIP LOCKED""", now, limit);
    }

    /** False if there is none, or if users have signed in to it, whose rows may be many. */
    public boolean deleteIfUnused(AppId app, ClientId id) {
        return 1 == sql.update("""
                DELETE FROM clients WHERE app_id = $1 AND id = $2 AND deleted_at IS NULL
                  AND NOT EXISTS (SELECT FROM grants WHERE app_id = $1 AND client_id = $2)
                  AND NOT EXISTS (SELECT FROM consents WHERE app_id = $1 AND id = $2)""", app, id);
    }

    public boolean markDeleted(AppId app, ClientId id, Instant now) {
        return 1 == sql.update("""
                UPDATE clients SET deleted_at = $3, secrets = '[]', registration_digest = NULL, unused_at = NULL
                WHERE app_id = $1 AND id = $2 AND deleted_at IS NULL""", app, id, now);
    }

    static Client client(Columns row) {
        return new Client(
                row.value("id", ClientId::new),
                row.value("app_id", AppId::new),
                Json.readOver(ClientSettings.DEFAULTS, row.json("settings"), ClientSettings.class),
                List.of(row.document("secrets", Client.StoredSecret[].class)),
                row.constant("source", Client.Source.class),
                row.time("created_at"));
    }
}
