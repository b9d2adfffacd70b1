package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ClientsTest extends ServerTest {
    @Test
    void optionalFieldsThatWereLeftOutStayOut() {
        TestApp app = newApp();
        Answer client = app.manage()
                .post("/clients", "redirect_uris", List.of(RelyingParty.CALLBACK))
                .expect(201);

        assertThat(client.body()).doesNotContain("null", "client_name", "logo_uri");
        assertThat(client.text("first_party")).isEqualTo("false");
        assertThat(app.manage().get("/clients").body())
                .contains(client.text("client_id"), app.clientId())
                .doesNotContain("lks_");
        assertThat(app.manage()
                        .post("/clients", "token_endpoint_auth_method", "none")
                        .expect(201)
                        .json()
                        .has("client_secret"))
                .isFalse();
    }

    @Test
    void unsafeRegistrationsAreRefusedWithTheReason() {
        TestApp app = newApp();
        Http api = app.manage();
        api.post("/clients", "redirect_uris", List.of("https://a.example/#/cb"))
                .expectInvalid("redirect_uris[0]", "fragment");
        api.post("/clients", "redirect_uris", List.of("https://a.example/*"))
                .expectInvalid("redirect_uris[0]", "wildcard");
        api.post("/clients", "post_logout_redirect_uris", List.of("javascript://a/%0aalert(1)"))
                .expectInvalid("post_logout_redirect_uris[0]", "scheme");
        api.post("/clients", "grant_types", List.of("implicit")).expectInvalid("grant_types[0]", "one of");
        api.post("/clients", "grant_types", List.of("client_credentials"), "token_endpoint_auth_method", "none")
                .expectInvalid("grant_types", "authenticates");
        api.post("/clients", "backchannel_logout_uri", "http://127.0.0.2:9/logout")
                .expectInvalid("backchannel_logout_uri", "public address");
        api.patch("/clients/" + app.clientId(), "grant_types", List.of(), "token_endpoint_auth_method", "none")
                .expectInvalid("token_endpoint_auth_method", "cannot change");
    }

    @Test
    void anOldSecretWorksForADayByDefault() {
        TestApp app = newApp();
        TestClock.stop();
        String secret = app.manage()
                .post("/clients/" + app.clientId() + "/secrets")
                .expect(201)
                .text("client_secret");

        TestClock.advance(Duration.ofDays(1).minusSeconds(1));
        app.machineToken().expect(200);
        TestClock.advance(Duration.ofSeconds(1));
        app.machineToken().expect(401);
        app.machineToken(app.clientId(), secret).expect(200);
    }

    @Test
    void deletingAClientEndsItsTokens() {
        TestApp app = newApp();
        RelyingParty client = app.createClient();
        OIDCTokens tokens = client.signIn(app.createUser().text("email"));
        client.userInfo(tokens);

        app.manage().delete("/clients/" + client.id()).expect(204);

        assertThat(client.askUserInfo(tokens.getAccessToken()).getStatusCode()).isEqualTo(401);
        assertThat(RelyingParty.error(client.refresh(tokens.getRefreshToken()))).isEqualTo("invalid_client");
    }

    @Test
    void aClientsOwnPagesMayCallTheOAuthEndpoints() {
        TestApp app = newApp();
        BiFunction<String, String, String> allowed =
                (origin, path) -> app.http().with("Origin", origin).form(path).header("Access-Control-Allow-Origin");
        assertThat(allowed.apply("https://client.example", "/oauth2/token")).isNull();
        app.createClient("token_endpoint_auth_method", "none");

        assertThat(allowed.apply("https://client.example", "/oauth2/token")).isEqualTo("https://client.example");
        assertThat(allowed.apply("https://evil.example", "/oauth2/token")).isNull();
        assertThat(allowed.apply("https://client.example", "/v1/refresh")).isNull();
        assertThat(allowed.apply("https://client.example", "/oauth2/authorize")).isNull();
    }

    @Test
    void beyondAThousandOriginsNoListIsKeptForTheRoutesThatUseNoCookies() {
        TestApp app = newApp();
        Function<String, Answer> fromElsewhere =
                path -> app.http().with("Origin", "https://elsewhere.example").form(path);
        IntStream.range(0, 10)
                .forEach(client -> app.createClient(
                        "redirect_uris",
                        IntStream.range(0, 100)
                                .mapToObj(i -> "https://c" + client + "-" + i + ".example/callback")
                                .toList()));
        app.createClient("redirect_uris", List.of("https://c0-0.example/other?page", "myapp:/callback"));
        assertThat(fromElsewhere.apply("/oauth2/token").header("Access-Control-Allow-Origin"))
                .isNull();

        app.createClient("redirect_uris", List.of("https://one-more.example/callback"));

        Answer token = fromElsewhere.apply("/oauth2/token");
        assertThat(token.header("Access-Control-Allow-Origin")).isEqualTo("https://elsewhere.example");
        assertThat(token.header("Access-Control-Allow-Credentials")).isNull();
        assertThat(fromElsewhere.apply("/v1/refresh").header("Access-Control-Allow-Origin"))
                .isNull();
    }
}
