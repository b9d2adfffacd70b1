package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fixtures;
import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class AppsTest extends ServerTest {
    @Test
    void anAppComesWithAnIssuerAndAClientWhoseSecretIsShownOnce() {
        Tenant tenant = newTenant();
        Answer app = tenant.api()
                .post("/apps", "name", "Shop", "redirect_uris", List.of("https://shop.example/callback"))
                .expect(201);

        assertThat(app.text("issuer")).isEqualTo(TestServer.url + "/apps/" + app.text("id"));
        assertThat(app.text("client.client_secret")).startsWith("lks_");
        assertThat(tenant.api().get("/apps/" + app.text("id")).expect(200).body())
                .doesNotContain("lks_");
        tenant.api().post("/apps").expectInvalid("name", "is required");
        tenant.api()
                .post("/apps", "name", "Shop", "redirect_uris", List.of("https://shop.example/#x"))
                .expectInvalid("redirect_uris[0]", "fragment");
    }

    @Test
    void aPatchChangesOnlyWhatItNamesAndNullRestoresTheDefault() {
        TestApp app = newApp("access_token_seconds", 60, "password_policy", Map.of("min_length", 12));
        app.manage()
                .patch("", "password_policy", Map.of("require_digit", true), "access_token_seconds", null)
                .expect(200);

        Answer settings = app.manage().get("");
        assertThat(Stream.of(
                                "name",
                                "password_policy.min_length",
                                "password_policy.require_digit",
                                "access_token_seconds")
                        .map(settings::text))
                .containsExactly("Acme", "12", "true", "900");
        app.manage().patch("", "signup", "closed").expectInvalid("signup", "not a field");
    }

    @Test
    void patchesAtOnceLoseNothing() {
        TestApp app = newApp();
        List<String> fields =
                List.of("access_token_seconds", "credentials_token_seconds", "session_seconds", "session_idle_seconds");
        atOnce(fields.size(), i -> app.manage().patch("", fields.get(i), 777).expect(200));
        assertThat(fields.stream().map(app.manage().get("")::text)).containsOnly("777");
    }

    @Test
    void listsArePagedFromNewestToOldest() {
        Tenant tenant = newTenant();
        List<String> made =
                Stream.generate(() -> tenant.createApp().id()).limit(3).toList();

        Answer first = tenant.api().get("/apps?limit=2");
        Answer second = tenant.api().get("/apps?limit=2&cursor=" + first.text("next_cursor"));
        assertThat(first.each("id")).containsExactly(made.get(2), made.get(1));
        assertThat(second.each("id")).containsExactly(made.get(0));
        assertThat(second.json().get("next_cursor").isNull()).isTrue();
    }

    private static List<String> tablesMentioning(String id) {
        return database()
                .dump()
                .lines()
                .filter(row -> row.contains(id))
                .map(row -> row.split(" ")[0])
                .filter(table -> !table.equals("cache_changes"))
                .distinct()
                .toList();
    }

    @Test
    void deletingAnAppRemovesAllThatItOwns() {
        TestApp app = newApp();
        TestApp sibling = app.tenant().createApp();
        Device user = app.signUp();
        Fixtures.oneOfEverything(app, user);
        app.startSignUp(newEmail(), PASSWORD);
        app.machineToken().expect(200);

        app.manage().delete("").expect(204);

        app.http().get("/.well-known/jwks.json").expect(404);
        app.machineToken().expect(404);
        user.me().get("").expect(404);
        assertThat(tablesMentioning(app.id()))
                .as("only the Account's log remembers it")
                .containsExactly("events");
        assertThat(app.tenant().api().get("/account/events?type=app.deleted").each("data.target_id"))
                .containsExactly(app.id());
        assertThat(tablesMentioning(user.userId())).isEmpty();
        sibling.machineToken().expect(200);
    }

    @Test
    void deletingAnAccountRemovesItsOwnerAppsAndCredentials() {
        TestApp app = newApp();
        Tenant tenant = app.tenant();
        Device user = app.signUp();
        Answer credential = tenant.createCredential(List.of("apps:read"), null);
        Http machine = tenant.apiAs(credential);
        Answer account = tenant.api().patch("/account", "name", "Acme Ltd").expect(200);
        assertThat(tenant.api().get("/account").text("name")).isEqualTo("Acme Ltd");

        tenant.api().delete("/account").expect(204);

        tenant.owner().expectSignedOut();
        machine.get("/apps").expect(401);
        tenant.platform()
                .machineToken(credential.text("client_id"), credential.text("client_secret"))
                .expect(401);
        app.http().get("/.well-known/jwks.json").expect(404);
        for (String trace : List.of(
                account.text("id"),
                app.id(),
                user.email(),
                tenant.owner().email(),
                tenant.owner().userId(),
                credential.text("id"))) {
            assertThat(tablesMentioning(trace)).as(trace).isEmpty();
        }
    }
}
