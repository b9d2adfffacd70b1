package dev.latchkey.tokens;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

@QuarkusTest
class KeysTest extends ServerTest {
    private static final String JWKS = "/.well-known/jwks.json";

    @Test
    void aNewAppsJwksHoldsItsPublicKeysAtOnce() throws Exception {
        TestApp app = newApp();
        List<JWK> keys = JWKSet.parse(app.http().get(JWKS).expect(200).body()).getKeys();

        assertThat(keys).hasSize(5).allSatisfy(key -> {
            assertThat(key.isPrivate()).isFalse();
            assertThat(key.getKeyID()).isEqualTo(key.computeThumbprint().toString());
        });
        assertThat(keys)
                .map(key -> key.getAlgorithm().getName())
                .containsExactlyInAnyOrder("ES256", "ES256", "ES256", "EdDSA", "RS256");
        Device device = app.signUp();
        JWSHeader refresh = SignedJWT.parse(device.refreshToken()).getHeader();
        assertThat(refresh.getAlgorithm()).isEqualTo(JWSAlgorithm.EdDSA);
        assertThat(keys)
                .map(JWK::getKeyID)
                .contains(SignedJWT.parse(device.accessToken()).getHeader().getKeyID())
                .doesNotContain(refresh.getKeyID());
    }

    @Test
    void theJwksCanBeCachedAndRevalidated() {
        Http http = newApp().http();
        Answer first = http.get(JWKS);
        assertThat(first.header("Cache-Control")).isEqualTo("public, max-age=300");
        assertThat(first.header("Access-Control-Allow-Origin")).isEqualTo("*");

        Answer unchanged = http.with("If-None-Match", "\"other\", W/" + first.header("ETag"))
                .get(JWKS)
                .expect(304);
        assertThat(unchanged.header("ETag")).isEqualTo(first.header("ETag"));
        assertThat(http.with("If-None-Match", "\"other\"").get(JWKS).expect(200).body())
                .isEqualTo(first.body());
    }

    @Test
    void aVerifierWhoseClockIsBehindAcceptsAFreshToken() throws Exception {
        TestApp app = newApp();
        String email = app.createUser().text("email");
        TestClock.advance(Duration.ofSeconds(18));
        Device device = app.signIn(email);
        String machine = app.machineToken().text("access_token");
        TestClock.reset();

        assertThat(Jwts.verify(app, device.accessToken()).getNotBeforeTime()).isNull();
        assertThat(Jwts.verify(app, machine).getNotBeforeTime()).isNull();
        device.refreshed().expectSignedIn();
        device.expectSignedIn();
    }

    @Test
    void forgedTokensAreRefused() throws Exception {
        TestApp app = newApp();
        String real = app.signUp().accessToken();
        // This also puts it among the remembered signatures, by which no forgery may pass.
        app.api().bearer(real).get("/me").expect(200);
        SignedJWT parsed = SignedJWT.parse(real);
        String kid = parsed.getHeader().getKeyID();
        String[] parts = real.split("\\.");
        SignedJWT symmetric = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.HS256).keyID(kid).build(), parsed.getJWTClaimsSet());
        symmetric.sign(new MACSigner(JWKSet.parse(app.http().get(JWKS).body())
                .getKeyByKeyId(kid)
                .toECKey()
                .toECPublicKey()
                .getEncoded()));
        UnaryOperator<String> encode =
                json -> Base64.getUrlEncoder().withoutPadding().encodeToString(json.getBytes(UTF_8));

        for (String forged : List.of(
                symmetric.serialize(),
                encode.apply("{\"alg\":\"none\",\"kid\":\"" + kid + "\"}") + "." + parts[1] + ".",
                encode.apply("{\"alg\":7,\"kid\":[]}") + "." + parts[1] + "." + parts[2],
                encode.apply("[]") + "." + parts[1] + "." + parts[2],
                parts[0] + "." + app.signUp().accessToken().split("\\.")[1] + "." + parts[2],
                parts[0] + "." + parts[1] + "." + "A".repeat(86),
                real + "=",
                real.substring(0, real.length() - 1) + (char) (real.charAt(real.length() - 1) + 1),
                "..",
                "nonsense")) {
            app.api().bearer(forged).get("/me").expectProblem(401, "invalid_token");
        }
    }

    @Test
    void aPrivateKeyCopiedToAnotherRowDoesNotOpen() {
        TestApp app = newApp();
        database().column("""
                UPDATE signing_keys SET private_key = (SELECT private_key FROM signing_keys WHERE app_id = ? AND token_type = 'access')
                WHERE app_id = ? AND token_type = 'credentials'""", app.id(), app.id());
        app.machineToken().expectOAuthError(500, "server_error");
    }
}
