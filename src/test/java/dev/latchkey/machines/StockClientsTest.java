package dev.latchkey.machines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Script;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class StockClientsTest extends ServerTest {
    @FullTier
    @Test
    void theMcpClientFindsTheAppRegistersGetsConsentAndCallsATool() {
        TestApp app = newApp("dynamic_registration", true, "access_token_seconds", 5);
        Device user = app.signUp();
        try (Script server = new Script("examples/mcp/server.js", "ISSUER", app.issuer())) {
            String url = server.url() + "/mcp";
            app.manage()
                    .post("/resources", "uri", url, "scopes", List.of("mcp:tools"))
                    .expect(201);
            app.manage()
                    .post("/resources", "uri", "https://other.example", "scopes", List.of("mcp:tools"))
                    .expect(201);
            try (Script client = new Script("src/test/js/mcp-client.js", "SERVER", url)) {
                Surfer.Tab consent = new Surfer()
                        .open(client.awaitLine("open "))
                        .signIn(user.email())
                        .expect("Allow Agent?");
                assertThat(consent.text()).contains("mcp:tools", url, "registered itself", "client.example");
                client.tell(consent.press("Allow").result().get("code"));
                assertThat(client.awaitLine("result ")).contains(user.userId());

                String token = client.awaitLine("token ");
                app.api().bearer(token).get("/me").expect(403);
                app.manage().bearer(token).get("/users").expect(401);

                // The example server goes by the real clock.
                await().atMost(Duration.ofSeconds(20))
                        .until(() -> Http.to(url).bearer(token).post("").status() == 401);
                client.tell("again");
                assertThat(client.awaitLine("later ")).contains(user.userId());
            }
            String other = app.createClient()
                    .signIn(user.email(), "resource", "https://other.example", "scope", "openid mcp:tools")
                    .getAccessToken()
                    .getValue();
            Stream.of(other, user.accessToken())
                    .forEach(token -> Http.to(url).bearer(token).post("").expect(401));
        }
    }

    @FullTier
    @ParameterizedTest
    @ValueSource(strings = {"ES256", "Ed25519", "RS256"})
    void openidClientUsesItsOwnKeyParAndDpop(String algorithm) throws Exception {
        TestApp app = newApp();
        String email = app.createUser().text("email");
        try (Script client =
                new Script("src/test/js/strict-client.js", "ISSUER", app.issuer(), "ALGORITHM", algorithm)) {
            client.tell(app.createClient(
                            "token_endpoint_auth_method",
                            "private_key_jwt",
                            "jwks",
                            Map.of("keys", List.of(new ObjectMapper().readTree(client.awaitLine("key ")))),
                            "grant_types",
                            List.of("authorization_code", "refresh_token", "client_credentials"),
                            "require_pushed_authorization_requests",
                            true,
                            "dpop_bound_access_tokens",
                            true)
                    .id());
            client.tell(
                    new Surfer().open(client.awaitLine("open ")).signIn(email).url());
            assertThat(client.awaitLine("result ")).isEqualTo("dpop " + email + " 200 DPoP jkt");
            Http bearer = app.http().bearer(client.awaitLine("token "));
            bearer.get("/oauth2/userinfo").expect(401);
            bearer.get("/v1/me").expect(401);
        }
    }

    @FullTier
    @Test
    void theExampleToolSignsInByTheDeviceGrant() {
        TestApp app = newApp();
        String email = app.createUser().text("email");
        String id = app.createClient(
                        "client_name",
                        "Notes CLI",
                        "first_party",
                        false,
                        "token_endpoint_auth_method",
                        "none",
                        "grant_types",
                        List.of(DeviceGrantTest.GRANT, "refresh_token"))
                .id();
        try (Chromium browser = new Chromium();
                Script tool = new Script("examples/cli/login.js", "ISSUER", app.issuer(), "CLIENT_ID", id)) {
            browser.open(tool.awaitLine("Open "))
                    .signIn(email)
                    .expect("Connect a device")
                    .audit("device-code")
                    .click("Continue")
                    .expect("Allow Notes CLI?")
                    .audit("device-consent")
                    .click("Allow")
                    .expect("Your device is signed in");
            browser.open(app.issuer() + "/account")
                    .click("Make an API key")
                    .type("Name", "Backup")
                    .audit("account-api-key")
                    .click("Create")
                    .expect("lkk_")
                    .audit("account-api-key-made");
            assertThat(tool.awaitLine("Signed in as ")).isEqualTo(email);
        }
    }
}
