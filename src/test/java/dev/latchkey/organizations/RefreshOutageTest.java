package dev.latchkey.organizations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.config.ServerUrl;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The connection to the database breaks in the middle of a refresh whose grant has an active organization. */
@QuarkusTest
class RefreshOutageTest extends ServerTest {
    /** The grant is the first thing that a refresh reads, and the membership is read after the token has been rotated. */
    private static final List<String> TABLES = List.of("grants", "memberships");

    private TestApp app;
    private Device member;
    private String organization;

    @BeforeEach
    void makeMember() {
        // With no window for reuse, a token that had been spent would be refused.
        app = newApp("refresh_reuse_seconds", 0);
        member = app.signUp();
        organization =
                member.me().post("/organizations", "name", "Team").expect(201).text("id");
    }

    @Test
    void theSignInApiAnswers503AndSpendsNothing() throws Exception {
        survivesEachFailure(
                member.refreshToken(),
                fields -> app.api().post("/refresh", fields),
                answer -> answer.text("code"),
                "unavailable");
    }

    @Test
    void theTokenEndpointAnswers503AndSpendsNothing() throws Exception {
        RelyingParty client = app.createClient();
        survivesEachFailure(
                client.signIn(member.email()).getRefreshToken().getValue(),
                fields -> client.raw()
                        .send(
                                "POST",
                                "/token",
                                "application/x-www-form-urlencoded",
                                "grant_type=refresh_token&" + Http.query(fields)),
                answer -> answer.text("error"),
                "temporarily_unavailable");
    }

    private void survivesEachFailure(
            String first, Function<Object[], Answer> refresh, Function<Answer, String> codeOf, String code)
            throws SQLException {
        String token = first;
        // Naming the organization goes straight to a transaction. Keeping it tries the single statement first.
        for (boolean named : List.of(true, false)) {
            for (String table : TABLES) {
                Object[] fields = named
                        ? new Object[] {"refresh_token", token, "organization_id", organization}
                        : new Object[] {"refresh_token", token};
                List<String> before = grants();

                Answer failed = breakingAt(table, () -> refresh.apply(fields));

                assertThat(List.of(failed.status(), String.valueOf(codeOf.apply(failed))))
                        .as("at %s, named: %s", table, named)
                        .containsExactly(503, code);
                assertThat(failed.header("Retry-After")).isNotNull();
                assertThat(grants()).as("at %s, named: %s", table, named).isEqualTo(before);
                Answer again = refresh.apply(fields).expect(200);
                assertThat(Jwts.claims(again.text("access_token")).getClaims())
                        .containsEntry("org_id", organization)
                        .containsEntry("org_role", "admin");
                token = again.text("refresh_token");
            }
        }
    }

    private List<String> grants() {
        return database().column("SELECT row_to_json(grants) FROM grants WHERE app_id = ? ORDER BY id", app.id());
    }

    /** Holds the table, and has PostgreSQL end whichever connection comes to wait for it until the call has its answer. */
    private static Answer breakingAt(String table, Supplier<Answer> call) throws SQLException {
        ServerUrl server = database().url().server();
        try (Connection holder = DriverManager.getConnection(
                        "jdbc:postgresql://" + server + "/" + server.path(), server.user(), server.password());
                Statement statement = holder.createStatement()) {
            holder.setAutoCommit(false);
            statement.execute("LOCK TABLE " + table);
            CompletableFuture<Answer> answer = CompletableFuture.supplyAsync(call);
            await().pollInterval(Duration.ofMillis(20)).until(() -> {
                statement.execute("SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted AND relation = '"
                        + table + "'::regclass");
                return answer.isDone();
            });
            return answer.join();
        }
    }
}
