package dev.latchkey.cleanup;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fixtures;
import dev.latchkey.support.Flood;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What is deleted is gone with the reply, although a row of it is held and so cannot have been deleted. */
@QuarkusTest
@FullTier
class DeletionTest extends ServerTest {
    private Rows rows;
    private TestApp app;
    private Device user;

    @BeforeEach
    void signUp() {
        rows = new Rows(database());
        app = newApp();
        user = app.signUp();
    }

    private static String sessionOf(Device device) {
        return device.me().get("/sessions").text("data.0.id");
    }

    private String organizationOf(Device admin) {
        return admin.me().post("/organizations", "name", "Team").expect(201).text("id");
    }

    @Test
    void anAppIsGoneAtOnceAndItsRowsGoInBatches() throws SQLException {
        Fixtures.oneOfEverything(app, user);
        rows.copyUser(user.userId(), 5000);
        rows.copySession(sessionOf(user), 10_000);
        TestApp other = newApp();
        rows.copyUser(other.createUser().text("id"), 1000);

        try (DeletionLog log = new DeletionLog(database(), "sessions")) {
            try (Rows.Held held = rows.hold("users WHERE id = ? FOR NO KEY UPDATE", user.userId())) {
                held.pass(() -> app.manage().delete("")).expect(204);

                app.trySignIn(user.email(), PASSWORD).expect(404);
                app.refresh(user.refreshToken()).expect(404);
                app.machineToken().expect(404);
                app.manage().get("").expect(404);
                app.manage().delete("").expect(404);
                assertThat(app.tenant().api().get("/apps").each("id")).isEmpty();
                app.tenant()
                        .api()
                        .post(
                                "/credentials",
                                "name",
                                "CI",
                                "scopes",
                                List.of("apps:read"),
                                "app_ids",
                                List.of(app.id()))
                        .expect(400);
                assertThat(database().count("data_keys WHERE app_id = ? AND user_id IS NULL", app.id()))
                        .isZero();
                assertThat(database().count("signing_keys WHERE app_id = ?", app.id()))
                        .isZero();

                other.manage().delete("").expect(204);
                rows.awaitCount(0, "apps WHERE id = ?", other.id());
            }
            rows.awaitCount(0, "apps WHERE id = ?", app.id());
            assertThat(log.largestBatch()).isLessThan(1000);
        }
    }

    @Test
    void anAccountIsGoneAtOnceAndItsOwnerCanSignUpAgain() throws SQLException {
        Tenant tenant = app.tenant();
        String account = tenant.api().get("/account").text("id");
        Answer credential = tenant.createCredential(List.of("apps:read"), null);
        Http machine = tenant.apiAs(credential);
        // More Apps than a request marks.
        rows.copy("apps", 250, "'id', o.id || n", "id = ?", app.id());
        Http lastApp = tenant.createApp().http();
        lastApp.get("/.well-known/jwks.json").expect(200);

        try (Rows.Held held = rows.hold("apps WHERE account_id = ? FOR KEY SHARE", account)) {
            held.pass(() -> tenant.api().delete("/account")).expect(204);

            tenant.owner().expectSignedOut();
            machine.get("/apps").expect(401);
            assertThat(database()
                            .column(
                                    "SELECT concat(secrets, allowed_app_ids) FROM clients WHERE account_id = ?",
                                    account))
                    .containsExactly("[]{}");
            tenant.platform()
                    .machineToken(credential.text("client_id"), credential.text("client_secret"))
                    .expect(401);
            user.me().get("").expect(404);
            lastApp.get("/.well-known/jwks.json").expect(404);
            Tenant again = new Tenant(
                    tenant.server(),
                    mailbox(),
                    tenant.platform().signUp(tenant.owner().email()));
            assertThat(again.api().get("/account").expect(200).text("id")).isNotEqualTo(account);
            assertThat(again.api().get("/apps").each("id")).isEmpty();
        }
        rows.awaitCount(0, "accounts WHERE id = ?", account);
        rows.awaitCount(0, "events WHERE user_id = ?", tenant.owner().userId());
    }

    @Test
    void aCleanUpDoesNotWaitBehindItsAccountsRequests() throws SQLException {
        TestApp busy = app.tenant().createApp();
        String locked = busy.createUser().text("id");
        Flood flood;
        try (Rows.Held requests = rows.hold("users WHERE id = ? FOR UPDATE", locked)) {
            try (Rows.Held held = rows.hold("users WHERE id = ? FOR NO KEY UPDATE", user.userId())) {
                held.pass(() -> app.manage().delete("")).expect(204);
                flood = Flood.of(12, i -> busy.manage().patch("/users/" + locked, "given_name", "N" + i));
                rows.awaitCount(
                        12,
                        "pg_stat_activity WHERE wait_event_type = 'Lock' AND query_start < now() - interval '0.3 s'");
            }
            rows.awaitCount(0, "apps WHERE id = ?", app.id());
        }
        flood.finish();
    }

    @Test
    void whatADryRunRemembersGoesInBatches() {
        String file = IntStream.range(0, 8000)
                .mapToObj(i -> "user" + i + "@example.com\n")
                .collect(joining("", "email\n", ""));
        try (DeletionLog log = new DeletionLog(database(), "import_keys")) {
            String id = app.importText(file, "dry_run", true).text("id");
            rows.awaitCount(0, "import_keys WHERE import_id = ?", id);
            assertThat(log.largestBatch()).isBetween(1L, 4000L);
        }
    }

    @Test
    void anOrganizationIsGoneAtOnce() throws SQLException {
        String id = organizationOf(user);
        Http organization = app.manage().under("/organizations/" + id);
        Device invited = app.signUp();
        app.manage()
                .json("PUT", "/organization-roles/auditor", "permissions", List.of())
                .expect(200);
        String invitation = organization
                .post("/invitations", "email", invited.email(), "role", "auditor")
                .expect(201)
                .text("id");
        String key = organization.post("/api-keys", "name", "Key").expect(201).text("secret");
        Device active =
                app.device(app.api().post("/refresh", "refresh_token", user.refreshToken(), "organization_id", id));
        assertThat(Jwts.claims(active.accessToken()).toString()).contains(id);
        rows.copyUser(user.userId(), 5000);
        rows.copy("memberships", 5000, "'user_id', o.user_id || n, 'role', 'auditor'", "organization_id = ?", id);

        try (Rows.Held held = rows.hold("memberships WHERE organization_id = ? FOR KEY SHARE", id)) {
            held.pass(() -> organization.delete("")).expect(204);

            organization.get("").expect(404);
            organization.get("/members").expect(404);
            assertThat(app.manage().get("/organizations").each("id")).isEmpty();
            assertThat(user.me().get("/organizations").each("id")).isEmpty();
            assertThat(Jwts.claims(active.refreshed().accessToken()).toString()).doesNotContain(id);
            assertThat(invited.me().get("/invitations").each("id")).isEmpty();
            invited.me().post("/invitations/" + invitation + "/accept").expect(404);
            assertThat(app.http()
                            .basic(app.clientId(), app.clientSecret())
                            .form("/oauth2/introspect", "token", key)
                            .text("active"))
                    .isEqualTo("false");
            app.manage().delete("/organization-roles/auditor").expect(204);
            assertThat(app.eventTypes()).contains("organization.deleted");
        }
        rows.awaitCount(0, "organizations WHERE id = ?", id);
    }

    @Test
    void aUserInManyOrganizationsIsGoneAtOnceAndEachIsTold() throws SQLException {
        String id = organizationOf(user);
        Device colleague = app.signUp();
        Http members = app.manage().under("/organizations/" + id + "/members");
        rows.copy("organizations", 60, "'id', o.id || n", "id = ?", id);
        rows.copy(
                "memberships",
                60,
                "'organization_id', o.organization_id || n, 'role', CASE WHEN n > 10 THEN 'member' ELSE 'admin' END",
                "organization_id = ?",
                id);
        members.post("", "user_id", colleague.userId(), "role", "member").expect(201);
        Http managed = app.manage().under("/users/" + user.userId());
        managed.delete("").expectProblem(409, "last_admin");
        members.patch("/" + colleague.userId(), "role", "admin").expect(200);

        try (Rows.Held held = rows.hold("memberships WHERE user_id = ? FOR KEY SHARE", user.userId())) {
            held.pass(() -> managed.delete("")).expect(204);

            managed.get("").expect(404);
            user.expectSignedOut();
            assertThat(app.manage().get("/users").each("id")).containsExactly(colleague.userId());
            assertThat(members.get("").each("user_id")).containsExactly(colleague.userId());
            members.delete("/" + colleague.userId()).expectProblem(409, "last_admin");
            assertThat(database().count("users WHERE email = ?", user.email())).isZero();
            app.createUser("email", user.email());
        }
        rows.awaitCount(0, "users WHERE id = ?", user.userId());
        assertThat(app.eventTypes()).filteredOn("organization.deleted"::equals).hasSize(10);
        assertThat(app.eventTypes()).filteredOn("membership.deleted"::equals).hasSize(51);
    }

    @Test
    void aClientIsGoneAtOnce() throws SQLException {
        RelyingParty client = app.createClient("first_party", false);
        OIDCTokens tokens = client.exchange(new Surfer()
                .open(client.authorizeUrl("scope", "openid offline_access", "prompt", "consent"))
                .signIn(user.email())
                .press("Allow"));
        rows.copy("grants", 10_000, "'id', o.id || n", "client_id = ?", client.id());
        Http managed = app.manage().under("/clients/" + client.id());

        try (Rows.Held held = rows.hold("consents WHERE id = ? FOR KEY SHARE", client.id())) {
            held.pass(() -> managed.delete("")).expect(204);

            managed.get("").expect(404);
            managed.patch("", "client_name", "Back").expect(404);
            managed.delete("").expect(404);
            assertThat(app.manage().get("/clients").each("client_id")).containsExactly(app.clientId());
            assertThat(user.me().get("/consents").each("client_id")).isEmpty();
            assertThat(client.askUserInfo(tokens.getAccessToken()).getStatusCode())
                    .isEqualTo(401);
            assertThat(RelyingParty.error(client.refresh(tokens.getRefreshToken())))
                    .isEqualTo("invalid_client");
        }
        rows.awaitCount(0, "clients WHERE id = ?", client.id());
    }

    @Test
    void aWebhookIsGoneAtOnce() throws SQLException {
        try (StandIn receiver = new StandIn().on("/", request -> StandIn.Reply.status(204))) {
            String id = app.manage()
                    .post("/webhooks", "url", receiver.url("/"), "events", List.of("user.created"))
                    .expect(201)
                    .text("id");
            Http webhook = app.manage().under("/webhooks/" + id);
            app.createUser();
            receiver.awaitRequests("/", 1);
            String delivery = "/deliveries/" + webhook.get("/deliveries").text("data.0.id");
            rows.copy("webhook_deliveries", 10_000, "'id', o.id || n, 'status', 'delivered'", "webhook_id = ?", id);

            try (Rows.Held held = rows.hold("webhook_deliveries WHERE webhook_id = ? FOR KEY SHARE", id)) {
                held.pass(() -> webhook.delete("")).expect(204);

                webhook.get("").expect(404);
                webhook.get(delivery).expect(404);
                assertThat(app.manage().get("/webhooks").each("id")).isEmpty();
                app.createUser();
                assertThat(database().count("webhook_deliveries WHERE webhook_id = ?", id))
                        .isEqualTo(10_001);
            }
            rows.awaitCount(0, "webhooks WHERE id = ?", id);
        }
    }

    @Test
    void anImportIsGoneAtOnce() throws SQLException {
        String id = app.importText("email\nnot an address").text("id");
        Http job = app.manage().under("/imports/" + id);
        database()
                .column(
                        "INSERT INTO import_notes (import_id, is_error, row, message) SELECT ?, true, n, 'bad' FROM generate_series(2, 10000) n",
                        id);

        try (Rows.Held held = rows.hold("import_notes WHERE import_id = ? FOR KEY SHARE", id)) {
            held.pass(() -> job.delete("")).expect(204);

            job.get("").expect(404);
            job.get("/report").expect(404);
            assertThat(app.manage().get("/imports").each("id")).isEmpty();
        }
        rows.awaitCount(0, "imports WHERE id = ?", id);
    }

    @Test
    void anAccountWithManyCleanupsGetsNoMoreTurnsThanAnother() {
        List<TestApp> many = Stream.generate(app.tenant()::createApp).limit(5).toList();
        TestApp single = newApp();
        many.forEach(each -> rows.copyUser(each.createUser().text("id"), 3000));
        rows.copyUser(single.createUser().text("id"), 3000);

        try (DeletionLog log = new DeletionLog(database(), "users")) {
            many.forEach(each -> each.manage().delete("").expect(204));
            single.manage().delete("").expect(204);
            rows.awaitCount(0, "apps WHERE id = ?", single.id());
            many.forEach(each -> rows.awaitCount(0, "apps WHERE id = ?", each.id()));

            List<String> order = log.apps();
            List<String> meanwhile = order.subList(order.indexOf(single.id()), order.lastIndexOf(single.id()));
            int own = Collections.frequency(meanwhile, single.id());
            assertThat(own).isGreaterThan(5);
            assertThat(meanwhile.size() - own).as("the other Account's batches").isBetween(own / 2, own + 3);
        }
    }

    @Test
    void aBacklogOfExpiredRowsHoldsUpNoOtherTenant() {
        TestApp earlier = newApp();
        TestApp later = newApp();
        String expired = "INSERT INTO spent_ids SELECT ?, n, now() + ?::interval FROM generate_series(1, ?) n";
        database().column(expired, app.id(), "20 minutes", 60_000);
        database().column(expired, earlier.id(), "10 minutes", 1);
        database().column(expired, later.id(), "30 minutes", 1);

        try (DeletionLog log = new DeletionLog(database(), "spent_ids")) {
            TestClock.advance(Duration.ofHours(1));
            Stream.of(app, earlier, later).forEach(each -> rows.awaitCount(0, "spent_ids WHERE app_id = ?", each.id()));

            List<String> order = log.apps();
            assertThat(order.subList(order.indexOf(app.id()), order.size())).hasSizeGreaterThan(15);
            assertThat(order.subList(order.size() - 10, order.size())).containsOnly(app.id());
        }
    }
}
