package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.support.Database;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** `./latchkey account`, beside two API nodes and a worker, and without any. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class AccountCommandIT {
    private final Mailbox mailbox = new Mailbox();
    private final StandIn receiver = new StandIn().on("/hook", request -> StandIn.Reply.status(200));
    private Server embedded;
    private Server external;
    private Server worker;
    private Database database;
    private TestApp app;
    private Issuer elsewhere;
    private String id;

    @BeforeAll
    void start(@TempDir Path one, @TempDir Path other) throws IOException {
        embedded = new Server(one, "SMTP_URL", mailbox.url(), "OUTBOUND_ALLOW", "127.0.0.1/32", "ROLES", "api").start();
        worker = embedded.node(other).set("ROLES", "worker").launch();
        external = embedded.node(other).launch();
        worker.awaitReady();
        database = new Database(DatabaseUrl.parse(embedded.embedded("DATABASE_URL")));
        app = Tenant.signUp(embedded.url(), mailbox).createApp();
        elsewhere = new Issuer(Http.to(external.awaitReady().url() + "/apps/" + app.id()), mailbox);
        id = app.tenant().api().get("/account").text("id");
    }

    @AfterAll
    void stop() {
        try (mailbox;
                receiver) {
            Stream.of(worker, external, embedded).filter(Objects::nonNull).forEach(Server::close);
        }
    }

    private static String account(Server server, int exitCode, String... arguments) throws IOException {
        Server.Finished command = server.run(
                "latchkey",
                Stream.concat(Stream.of("account"), Stream.of(arguments)).toArray(String[]::new));
        assertThat(command.exitCode()).as(command.output()).isEqualTo(exitCode);
        return command.output();
    }

    @Test
    @Order(1)
    void aSuspensionHoldsOnBothNodesAndLosesNothing() throws IOException {
        Device user = app.signUp();
        elsewhere.signIn(user.email());
        app.manage()
                .post("/webhooks", "url", receiver.url("/hook"), "events", List.of("invitation.created"))
                .expect(201);
        String invited = ServerTest.newEmail();
        String imported = ServerTest.newEmail();
        // With no worker, what is queued now is still waiting when the suspension begins.
        worker.close();
        app.manage().post("/invitations", "email", invited).expect(201);
        String job = app.manage()
                .send("POST", "/imports", "text/csv", "email\n" + imported + "\n")
                .expect(202)
                .text("id");
        app.machineToken().expect(200);
        elsewhere.machineToken(app.clientId(), app.clientSecret()).expect(200);
        // Nodes also poll this table. Without it, only the command's notice can tell them.
        database.column("CREATE RULE unheard AS ON INSERT TO cache_changes DO INSTEAD NOTHING");

        assertThat(account(external, 0, "suspend", id))
                .startsWith("Suspended " + id)
                .hasLineCount(1);

        app.refresh(user.refreshToken()).expectProblem(403, "account_suspended");
        elsewhere.refresh(user.refreshToken()).expectProblem(403, "account_suspended");
        database.column("DROP RULE unheard ON cache_changes");
        worker.start();
        TestApp neighbour = Tenant.signUp(embedded.url(), mailbox).createApp();
        neighbour
                .manage()
                .post("/webhooks", "url", receiver.url("/other"), "events", List.of("user.created"))
                .expect(201);
        neighbour.signUp();
        neighbour.importText("email\n" + imported + "\n");
        receiver.awaitRequests("/other", 1);
        assertThat(mailbox.all(invited)).isEmpty();
        assertThat(receiver.requests("/hook")).isEmpty();
        assertThat(database.count("users WHERE app_id = ? AND email = ?", app.id(), imported))
                .isZero();

        assertThat(account(embedded, 0, "resume", id)).startsWith("Resumed " + id);

        elsewhere.device(elsewhere.refresh(user.refreshToken())).expectSignedIn();
        app.http().get(mailbox.next(invited).link()).expect(200);
        receiver.awaitRequests("/hook", 1);
        assertThat(app.awaitImport(job).text("imported")).isEqualTo("1");
        assertThat(worker.errors()).isEmpty();
    }

    @Test
    @Order(2)
    void aQuotaIsSetForOneAccountAndHoldsAtOnce() throws IOException {
        assertThat(account(external, 0, "quota", id, "apps=1", "stored_imports=unlimited", "sessions_per_user=default"))
                .containsPattern("apps +1 +1 +this Account")
                .containsPattern("stored_imports .* unlimited +this Account")
                .containsPattern("sessions_per_user .* 1,000 +all, by default");

        app.tenant().api().post("/apps", "name", "Second").expectProblem(403, "quota_exceeded");
        assertThat(app.tenant().api().get("/account/events").each("type"))
                .contains("account.quota_changed", "account.suspended", "account.resumed");
    }

    @Test
    @Order(3)
    void wrongArgumentsAreNamed() throws IOException {
        assertThat(account(external, 2)).contains("Usage: ./latchkey account");
        assertThat(account(external, 2, "suspend", app.id())).contains("needs an Account's id", "account list");
        assertThat(account(external, 2, "quota", id, "apps=many")).contains("whole number");
        assertThat(account(external, 2, "quota", id, "mails=1")).contains("mail_to_strangers");
        assertThat(account(external, 2, "delete", id, id)).contains("does not take");
        assertThat(account(external, 1, "suspend", "acc_unknown")).isEqualTo("There is no Account acc_unknown.\n");
    }

    @Test
    @Order(4)
    void accountsAreFoundAndPrintedSafely() throws IOException {
        database.column("UPDATE accounts SET name = ? WHERE id = ?", "Evil\u2067name", id);
        database.column("""
                WITH owners AS (
                    INSERT INTO users SELECT copy.* FROM users o JOIN accounts a ON a.owner_id = o.id, generate_series(1, 2500) n,
                        jsonb_populate_record(o, jsonb_build_object('id', o.id || n, 'email', n || o.email)) copy
                    WHERE a.id = ? RETURNING id)
                INSERT INTO accounts (id, owner_id, name, created_at) SELECT 'acc_' || md5(id), id, 'Copy', now() FROM owners""", id);

        assertThat(account(external, 0, "list").lines().toList())
                .hasSize(1 + 2 + 2500)
                .doesNotHaveDuplicates();
        assertThat(account(external, 0, "list", app.issuer() + "/invitation?token=x"))
                .hasLineCount(2)
                .contains(id, "active", app.tenant().owner().email(), "Evil?name");
    }

    @Test
    @Order(5)
    void withoutAServerAnAccountIsShownAndDeleted() throws IOException {
        Stream.of(worker, external, embedded).forEach(Server::close);

        assertThat(account(embedded, 0, "show", id)).contains("Status   active", app.id(), "Acme", "mail_to_strangers");
        assertThat(account(embedded, 0, "delete", id)).startsWith("Deleted " + id);

        assertThat(account(embedded, 1, "list", app.tenant().owner().email())).contains("No Account matches");
        embedded.start();
        app.machineToken().expect(404);
        assertThat(new Database(DatabaseUrl.parse(embedded.embedded("DATABASE_URL")))
                        .count("events WHERE type = 'account.deleted'"))
                .isOne();
    }
}
