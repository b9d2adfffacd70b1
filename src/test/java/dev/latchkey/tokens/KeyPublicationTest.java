package dev.latchkey.tokens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** No key signs before a relying party that has cached the JWKS can know it. */
@QuarkusTest
class KeyPublicationTest extends ServerTest {
    private static final String JWKS = "/.well-known/jwks.json";

    @Test
    void theFirstJwksHasTheKeyOfEveryClientThatComesLater() {
        TestApp app = newApp("dynamic_registration", true);
        String email = app.createUser().text("email");
        assertThat(app.manage().get("/keys").each("alg"))
                .as("making an App makes no RSA key")
                .doesNotContain("RS256");

        List<Answer> first = atOnce(4, i -> app.http().get(JWKS).expect(200));

        assertThat(first)
                .allSatisfy(jwks -> assertThat(jwks.header("Cache-Control")).contains("max-age"));
        assertThat(first.stream().map(Answer::body).distinct()).hasSize(1);
        Answer made = app.http().post("/oauth2/register", "redirect_uris", List.of(RelyingParty.CALLBACK));
        RelyingParty dynamic = new RelyingParty(app.issuer(), made.text("client_id"), made.text("client_secret"));
        for (OIDCTokens tokens : List.of(
                dynamic.exchange(
                        new Surfer().open(dynamic.authorizeUrl()).signIn(email).press("Allow")),
                app.createClient("id_token_signed_response_alg", "EdDSA").signIn(email))) {
            assertThat(first.get(0).body()).contains(Jwts.kid(tokens.getIDTokenString()));
        }
    }

    @Test
    void noTwoAppsShareAnRsaKey() {
        Tenant tenant = newTenant();
        assertThat(atOnce(3, i -> tenant.createApp("access_token_alg", "RS256")).stream()
                        .flatMap(app -> app.manage().get("/keys").each("kid").stream()))
                .hasSize(30)
                .doesNotHaveDuplicates();
    }

    @FullTier
    @Test
    void aJwksWhoseKeysCannotBeMadeInTimeIsServedAndNotCached() {
        TestApp app = newApp();
        String token = app.machineToken().text("access_token");
        CompletableFuture<List<String>> lock = CompletableFuture.supplyAsync(() -> database()
                .column("SELECT pg_sleep(3.5) FROM (SELECT FROM apps WHERE id = ? FOR UPDATE) held", app.id()));
        await().pollInterval(Duration.ofMillis(20))
                .until(() -> database().count("pg_stat_activity WHERE wait_event = 'PgSleep'") > 0);

        Answer meanwhile = app.http().get(JWKS).expect(200);

        assertThat(meanwhile.body()).contains(Jwts.kid(token)).doesNotContain("RS256");
        assertThat(meanwhile.header("Cache-Control")).isEqualTo("no-store");
        lock.join();
        assertThat(app.http().get(JWKS).body()).contains("RS256");
    }

    @Test
    void twoChangesOfTheAccessTokenAlgorithmInARowSignWithAKnownKey() {
        TestApp app = newApp();
        String cached = app.http().get(JWKS).body();

        for (String algorithm : List.of("RS256", "EdDSA", "RS256")) {
            app.manage().patch("", "access_token_alg", algorithm).expect(200);
            assertThat(cached).contains(Jwts.kid(app.machineToken().text("access_token")));
        }
    }
}
