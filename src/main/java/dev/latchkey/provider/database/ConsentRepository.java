package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.Consent;
import dev.latchkey.model.oauth.Scopes;
import jakarta.inject.Singleton;
import java.util.Optional;

@Singleton
public class ConsentRepository {
    private final Sql sql;

    ConsentRepository(Sql sql) {
        this.sql = sql;
    }

    /** Adds the scopes to those that the user has allowed before. */
    public void add(AppId app, UserId user, Consent consent) {
        sql.update("""
                INSERT INTO consents (app_id, user_id, id, scopes, created_at) VALUES ($1, $2, $3, $4, $5)
                ON CONFLICT (user_id, id) DO UPDATE SET scopes = (
                    SELECT coalesce(string_agg(DISTINCT name, ' '), '')
                    FROM unnest(string_to_array(consents.scopes || ' ' || excluded.scopes, ' ')) name)""", app, user, consent.clientId(), consent.scopes(), consent.createdAt());
    }

    public Optional<Consent> find(AppId app, UserId user, ClientId client) {
        return sql.one(
                ConsentRepository::consent,
                "SELECT * FROM consents WHERE app_id = $1 AND user_id = $2 AND id = $3",
                app,
                user,
                client);
    }

    public Page<Consent> page(AppId app, UserId user, PageRequest request) {
        return sql.page(
                ConsentRepository::consent,
                "consents",
                Where.inApp(app)
                        .and("user_id = ?", user)
                        .and(
                                "EXISTS (SELECT FROM clients c WHERE c.app_id = consents.app_id AND c.id = consents.id AND c.deleted_at IS NULL)"),
                request);
    }

    public boolean delete(AppId app, UserId user, ClientId client) {
        return sql.update("DELETE FROM consents WHERE app_id = $1 AND user_id = $2 AND id = $3", app, user, client)
                == 1;
    }

    private static Consent consent(Columns row) {
        return new Consent(row.value("id", ClientId::new), row.value("scopes", Scopes::new), row.time("created_at"));
    }
}
