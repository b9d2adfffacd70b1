package dev.latchkey.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.config.ServerUrl;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.Test;

@QuarkusTest
class OfflineGrantsMigrationTest extends ServerTest {
    @FullTier
    @Test
    void aThirdPartysLiveGrantWithOfflineAccessAtSchemaV7BecomesOffline() {
        ServerUrl server = TestServer.deployment.database().server();
        FluentConfiguration flyway = Flyway.configure()
                .dataSource("jdbc:postgresql://" + server + "/" + server.path(), server.user(), server.password())
                .schemas("v7");
        try {
            flyway.target("7").load().migrate();
            database().column("""
                    SET search_path = v7;
                    ALTER TABLE sessions DROP CONSTRAINT sessions_user_id_fkey;
                    INSERT INTO apps (id, settings, created_at, updated_at) VALUES ('platform', '{}', now(), now());
                    INSERT INTO clients (app_id, id, settings, secrets, created_at)
                    SELECT 'platform', id, jsonb_build_object('first_party', id = 'own'), '[]', now()
                    FROM unnest('{own,third}'::text[]) id;
                    INSERT INTO sessions (id, app_id, user_id, methods, created_at, authenticated_at, last_active_at,
                        expires_at, impersonation)
                    SELECT id, 'platform', 'ada', '{}', now(), now(), now(), ends::timestamptz, support::jsonb
                    FROM (VALUES ('live', 'infinity', NULL), ('over', 'epoch', NULL), ('support', 'infinity', '{}'))
                        given (id, ends, support);
                    INSERT INTO grants (id, app_id, session_id, client_id, terms, generation, created_at, rotated_at)
                    SELECT concat_ws(' ', s.id, c.id, scopes), 'platform', s.id, c.id,
                        jsonb_build_object('scopes', scopes), 0, now(), now()
                    FROM sessions s, clients c, unnest('{openid offline_access,no_offline_access}'::text[]) scopes""");

            flyway.target("12").load().migrate();

            assertThat(database().column("SELECT id FROM v7.grants WHERE offline"))
                    .containsExactly("live third openid offline_access");
            assertThat(database().column("SELECT id FROM v7.sessions WHERE kept_until > now()"))
                    .containsExactly("live");
        } finally {
            database().column("DROP SCHEMA IF EXISTS v7 CASCADE");
        }
    }
}
