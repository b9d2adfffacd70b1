package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

@QuarkusTest
class CredentialsTest extends ServerTest {
    @Test
    void credentialsManageWithinTheirScopesAndApps() throws Exception {
        TestApp app = newApp();
        Tenant tenant = app.tenant();
        tenant.createApp();
        Answer credential =
                tenant.createCredential(List.of("apps:read", "apps:write", "users:write"), List.of(app.id()));
        Http machine = tenant.apiAs(credential);

        assertThat(Jwts.verify(tenant.platform(), tenant.tokenOf(credential)).getClaim("scope"))
                .isEqualTo("apps:read apps:write users:write");
        assertThat(machine.get("/apps").each("id")).containsExactly(app.id());
        machine.post("/apps/" + app.id() + "/users", "email", newEmail()).expect(201);
        machine.post("/apps", "name", "More").expectProblem(403, "insufficient_scope");
        assertThat(app.manage().get("/events?type=user.created").each("actor.id"))
                .containsExactly(credential.text("id"));
        assertThat(tenant.api().get("/credentials").expect(200).body())
                .contains(credential.text("id"))
                .doesNotContain("client_secret");
    }

    @Test
    void credentialsWhoseOnlyAppIsDeletedReachNoOther() {
        TestApp app = newApp();
        app.tenant().createApp();
        Http machine = app.tenant().apiAs(app.tenant().createCredential(List.of("apps:read"), List.of(app.id())));
        app.manage().delete("").expect(204);
        assertThat(machine.get("/apps").each("id")).isEmpty();
    }

    @Test
    void aTokenMayAskForFewerScopesButNotForMore() {
        Tenant tenant = newTenant();
        Answer credential = tenant.createCredential(List.of("apps:read", "apps:write"), null);
        Http client = tenant.platform().http().basic(credential.text("client_id"), credential.text("client_secret"));

        client.form("/oauth2/token", "grant_type", "client_credentials", "scope", "users:read")
                .expectOAuthError(400, "invalid_scope");
        Http narrow = tenant.api()
                .bearer(client.form("/oauth2/token", "grant_type", "client_credentials", "scope", "apps:read")
                        .text("access_token"));
        narrow.get("/apps").expect(200);
        narrow.post("/apps", "name", "Shop").expect(403);
    }

    @Test
    void unknownScopesAndOtherTenantsAppsAreRefused() {
        Http api = newTenant().api();
        api.post("/credentials", "name", "CI", "scopes", List.of("root")).expectInvalid("scopes", "apps:read");
        api.post("/credentials", "name", "CI", "scopes", List.of()).expectInvalid("scopes", "1 to");
        api.post("/credentials", "name", "CI", "scopes", List.of("apps:read"), "app_ids", List.of())
                .expectInvalid("app_ids", "1 to");
        for (String id : List.of(newApp().id(), "platform")) {
            api.post("/credentials", "name", "CI", "scopes", List.of("apps:read"), "app_ids", List.of(id))
                    .expectInvalid("app_ids", "your Apps");
        }
    }

    @Test
    void anOldSecretLastsAsLongAsTheOverlap() {
        Tenant tenant = newTenant();
        Answer first = tenant.createCredential(List.of("apps:read"), null);
        String secrets = "/credentials/" + first.text("id") + "/secrets";
        Function<Answer, Answer> exchange =
                made -> tenant.platform().machineToken(first.text("client_id"), made.text("client_secret"));
        TestClock.stop();

        Answer second = tenant.api().post(secrets, "overlap_seconds", 60).expect(201);
        TestClock.advance(Duration.ofSeconds(59));
        exchange.apply(first).expect(200);
        TestClock.advance(Duration.ofSeconds(1));
        exchange.apply(first).expectOAuthError(401, "invalid_client");

        Answer third = tenant.api().post(secrets).expect(201);
        exchange.apply(second).expect(401);
        exchange.apply(third).expect(200);
    }

    @Test
    void deletingCredentialsStopsTheirTokensAtOnce() {
        Tenant tenant = newTenant();
        Answer credential = tenant.createCredential(List.of("apps:read"), null);
        Http machine = tenant.apiAs(credential);
        machine.get("/apps").expect(200);

        tenant.api().delete("/credentials/" + credential.text("id")).expect(204);

        machine.get("/apps").expectProblem(401, "invalid_token");
        tenant.platform()
                .machineToken(credential.text("client_id"), credential.text("client_secret"))
                .expect(401);
    }
}
