package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.IdentityId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

@Singleton
public class IdentityRepository {
    private final Sql sql;

    IdentityRepository(Sql sql) {
        this.sql = sql;
    }

    /** Refuses an identity that another user has. */
    public void insert(Identity identity) {
        ExternalIdentity external = identity.external();
        sql.update(
                "INSERT INTO identities (id, app_id, user_id, provider, subject, email, created_at) VALUES ($1, $2, $3, $4, $5, $6, $7)",
                identity.id(),
                identity.appId(),
                identity.userId(),
                external.provider(),
                external.subject(),
                external.email(),
                identity.createdAt());
    }

    public Optional<Identity> find(AppId app, ExternalIdentity external) {
        return sql.one(
                IdentityRepository::identity,
                "SELECT * FROM identities WHERE app_id = $1 AND provider = $2 AND subject = $3",
                app,
                external.provider(),
                external.subject());
    }

    /** Whether any user is known by a subject of this issuer, which is written before it with or without a final slash. */
    public boolean anyFrom(AppId app, ProviderName provider, WebUrl issuer) {
        return sql.one(row -> true, """
                SELECT 1 FROM identities WHERE app_id = $1 AND provider = $2
                  AND (starts_with(subject, $3::text || ' ') OR starts_with(subject, $3::text || '/ ')) LIMIT 1""", app, provider, issuer.value().replaceFirst("/$", ""))
                .isPresent();
    }

    public List<Identity> allOf(User user) {
        return sql.list(
                IdentityRepository::identity,
                "SELECT * FROM identities WHERE app_id = $1 AND user_id = $2 ORDER BY created_at DESC",
                user.appId(),
                user.id());
    }

    public Page<Identity> pageOf(User user, PageRequest request) {
        return sql.page(
                IdentityRepository::identity,
                "identities",
                Where.inApp(user.appId()).and("user_id = ?", user.id()),
                request);
    }

    public boolean delete(User user, IdentityId id) {
        return 1
                == sql.update(
                        "DELETE FROM identities WHERE app_id = $1 AND user_id = $2 AND id = $3",
                        user.appId(),
                        user.id(),
                        id);
    }

    public void deleteAll(AppId app, UserId user) {
        sql.update("DELETE FROM identities WHERE app_id = $1 AND user_id = $2", app, user);
    }

    static Identity identity(Columns row) {
        ExternalIdentity external = new ExternalIdentity(
                row.value("provider", ProviderName::new), row.text("subject"), row.optional("email", Email::new));
        return new Identity(
                row.value("id", IdentityId::new),
                row.value("app_id", AppId::new),
                row.value("user_id", UserId::new),
                external,
                row.time("created_at"));
    }
}
