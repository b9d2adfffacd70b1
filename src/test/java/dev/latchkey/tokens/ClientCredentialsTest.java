package dev.latchkey.tokens;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ClientCredentialsTest extends ServerTest {
    private static final String TOKEN = "/oauth2/token";

    @Test
    void aClientGetsAMachineTokenByBasicOrByForm() throws Exception {
        TestApp app = newApp();
        Answer byForm = app.http()
                .form(
                        TOKEN,
                        "grant_type",
                        "client_credentials",
                        "client_id",
                        app.clientId(),
                        "client_secret",
                        app.clientSecret());
        Answer encoded = app.machineToken(
                app.clientId().replace("_", "%5F"), app.clientSecret().replace("_", "%5f"));

        for (Answer answer : List.of(app.machineToken(), byForm, encoded)) {
            assertThat(answer.expect(200).header("Cache-Control")).isEqualTo("no-store");
            assertThat(answer.text("expires_in")).isEqualTo("3600");
            assertThat(Jwts.verify(app, answer.text("access_token")).getSubject())
                    .isEqualTo(app.clientId());
        }
    }

    @Test
    void wrongCredentialsAreInvalidClient() {
        TestApp app = newApp();
        for (Answer answer : List.of(
                app.machineToken(app.clientId(), "wrong"),
                app.machineToken(app.clientId(), ""),
                app.machineToken("cli_unknown", app.clientSecret()),
                app.machineToken(app.clientId(), "%zz"),
                app.machineToken("%00", "x"),
                app.tenant().createApp().machineToken(app.clientId(), app.clientSecret()),
                app.http().with("Authorization", "Basic !!!").form(TOKEN, "grant_type", "client_credentials"),
                app.http().form(TOKEN, "grant_type", "client_credentials"))) {
            assertThat(answer.expectOAuthError(401, "invalid_client").header("WWW-Authenticate"))
                    .startsWith("Basic");
        }
    }

    @Test
    void malformedRequestsGetOAuthErrors() {
        TestApp app = newApp();
        Http client = app.http().basic(app.clientId(), app.clientSecret());
        client.form(TOKEN).expectOAuthError(400, "invalid_request");
        client.form(TOKEN, "grant_type", "magic").expectOAuthError(400, "unsupported_grant_type");
        client.form(TOKEN, "grant_type", "client_credentials", "scope", "admin").expectOAuthError(400, "invalid_scope");
        client.form(TOKEN, "grant_type", "client_credentials", "client_secret", app.clientSecret())
                .expectOAuthError(400, "invalid_request");
        client.post(TOKEN, "grant_type", "client_credentials").expectOAuthError(400, "invalid_request");
        for (String body : List.of("grant_type=client_credentials&grant_type=client_credentials", "grant_type=%zz")) {
            client.send("POST", TOKEN, "application/x-www-form-urlencoded", body)
                    .expectOAuthError(400, "invalid_request");
        }
    }
}
