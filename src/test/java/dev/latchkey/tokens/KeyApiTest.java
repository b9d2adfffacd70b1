package dev.latchkey.tokens;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.OpenSsl;
import dev.latchkey.support.Pem;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class KeyApiTest extends ServerTest {
    private TestApp app;
    private Http keys;

    @BeforeEach
    void makeApp() {
        app = newApp();
        keys = app.manage().under("/keys");
    }

    private String active(String type) {
        return keys.get("?state=active&token_type=" + type).text("data.0.kid");
    }

    private String promoteNew(String type, Object... fields) {
        String kid = keys.post(
                        "",
                        Stream.concat(Stream.of("token_type", type), Arrays.stream(fields))
                                .toArray())
                .expect(201)
                .text("kid");
        assertThat(keys.post("/" + kid + "/promote").expect(200).text("state")).isEqualTo("active");
        return kid;
    }

    private String jwks() {
        return app.http().get("/.well-known/jwks.json").body();
    }

    @Test
    void aKeyIsPublishedThenSignsThenIsRetiredOnceItsTokensHaveExpired() throws Exception {
        assertThat(keys.get("").each("state")).hasSize(8).containsOnly("active");
        String old = active("access");
        Device before = app.signUp();
        String fresh = keys.post("", "token_type", "access").expect(201).text("kid");
        assertThat(jwks()).contains(old, fresh);
        assertThat(Jwts.kid(before.refreshed().accessToken())).isEqualTo(old);
        keys.post("/" + old + "/retire?force=true").expectProblem(409, "key_active");

        keys.post("/" + fresh + "/promote").expect(200);

        assertThat(Jwts.kid(app.signIn(before.email()).accessToken())).isEqualTo(fresh);
        Jwts.verify(app, before.accessToken());
        keys.post("/" + old + "/retire").expectProblem(409, "key_in_use");
        TestClock.advance(Duration.ofSeconds(902));
        keys = app.manageLater().under("/keys");
        assertThat(keys.post("/" + old + "/retire").expect(200).text("state")).isEqualTo("retired");
        assertThat(jwks()).doesNotContain(old);
        keys.post("/" + old + "/promote").expectProblem(409, "key_retired");
        assertThat(database().column("SELECT private_key FROM signing_keys WHERE kid = ?", old))
                .containsExactly("");
    }

    @Test
    void forceRetiresAKeyWithItsTokens() {
        Device device = app.signUp();
        String old = active("access");
        promoteNew("access");
        keys.post("/" + old + "/retire?force=perhaps").expectInvalid("force", "true or false");
        keys.post("/" + old + "/retire?force=true").expect(200);
        device.me().get("").expectProblem(401, "invalid_token");
        device.refreshed().expectSignedIn();
    }

    @Test
    void aLifetimeThatWasLoweredStillCounts() {
        String client = app.createClient("id_token_seconds", 7200).id();
        String access = active("access");
        String id = active("id");
        app.manage().patch("", "access_token_seconds", 1, "id_token_seconds", 1).expect(200);
        app.manage().delete("/clients/" + client).expect(204);
        promoteNew("access");
        promoteNew("id");
        TestClock.advance(Duration.ofMinutes(10));
        keys.post("/" + access + "/retire").expectProblem(409, "key_in_use");
        TestClock.advance(Duration.ofMinutes(100));
        app.manageLater().post("/keys/" + id + "/retire").expectProblem(409, "key_in_use");
    }

    @FullTier
    @ParameterizedTest
    @CsvSource({
        "ES256, genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256",
        "ES256, ecparam -name prime256v1 -genkey",
        "EdDSA, genpkey -algorithm ed25519",
        "RS256, genrsa 2048",
        "RS256, genrsa -traditional 2048"
    })
    void aKeyFromOpenSslIsImportedAndSigns(String alg, String command) throws Exception {
        String pem = OpenSsl.run(command).replace("\n", "\r\n");
        app.manage().patch("", "access_token_alg", alg).expect(200);
        String kid = promoteNew("credentials", "private_key", pem);

        SignedJWT token = SignedJWT.parse(app.machineToken().text("access_token"));
        assertThat(List.of(
                        token.getHeader().getKeyID(),
                        token.getHeader().getAlgorithm().getName()))
                .containsExactly(kid, alg);
        assertThat(JWKSet.parse(jwks()).getKeyByKeyId(kid).computeThumbprint().toString())
                .isEqualTo(kid);
        assertThat(app.http()
                        .basic(app.clientId(), app.clientSecret())
                        .form("/oauth2/introspect", "token", token.serialize())
                        .text("active"))
                .isEqualTo("true");
        keys.post("", "token_type", "id", "private_key", pem).expectProblem(409, "key_taken");
    }

    @FullTier
    @Test
    void keysThatCannotServeAreRefused() {
        for (String pem : List.of(
                "hello",
                OpenSsl.run("genrsa 1024"),
                OpenSsl.run("ecparam -name secp384r1 -genkey"),
                OpenSsl.run("genpkey -algorithm ed448"),
                OpenSsl.run("genpkey -algorithm ed25519 -aes128 -pass pass:hush"))) {
            keys.post("", "token_type", "access", "private_key", pem).expectInvalid("private_key", "PEM");
        }
        keys.post("", "token_type", "refresh", "alg", "ES256").expectInvalid("alg", "EdDSA");
        keys.post("", "token_type", "access", "alg", "RS256", "private_key", OpenSsl.run("genpkey -algorithm ed25519"))
                .expectInvalid("alg", "EdDSA");
        IntStream.range(0, 5).forEach(i -> keys.post("", "token_type", "reset").expect(201));
        keys.post("", "token_type", "reset").expectProblem(409, "limit_reached");
    }

    @Test
    void anImportedKeyCannotNameAnotherAppsOrUsersSession() throws Exception {
        ECKey own = new ECKeyGenerator(Curve.P_256).generate();
        String kid = promoteNew("access", "private_key", Pem.of(own.toPrivateKey()));
        Device stranger = newApp().signUp();
        stranger.expectSignedIn();
        JWTClaimsSet ours = Jwts.claims(app.signUp().accessToken());
        Function<JWTClaimsSet.Builder, Integer> status = claims -> RelyingParty.unchecked(() -> {
            SignedJWT token = new SignedJWT(
                    new JWSHeader.Builder(JWSAlgorithm.ES256)
                            .keyID(kid)
                            .type(new JOSEObjectType("at+jwt"))
                            .build(),
                    claims.issuer(app.issuer()).build());
            token.sign(new ECDSASigner(own));
            return app.http().bearer(token.serialize()).get("/oauth2/userinfo").status();
        });

        assertThat(status.apply(new JWTClaimsSet.Builder(ours))).isEqualTo(200);
        assertThat(status.apply(new JWTClaimsSet.Builder(Jwts.claims(stranger.accessToken()))))
                .isEqualTo(401);
        assertThat(status.apply(
                        new JWTClaimsSet.Builder(ours).subject(app.signUp().userId())))
                .isEqualTo(401);
        assertThat(status.apply(new JWTClaimsSet.Builder(ours).subject("\0").claim("exp", Long.MAX_VALUE)))
                .isEqualTo(401);
    }

    @Test
    void anEmergencyRotationRetiresAtOnceAndCanEndEverySession() {
        try (StandIn backChannel = new StandIn().on("/out", request -> StandIn.Reply.status(200))) {
            RelyingParty client = app.createClient("backchannel_logout_uri", backChannel.url("/out"));
            Device device = app.signUp();
            Surfer surfer = new Surfer();
            client.exchange(surfer.open(client.authorizeUrl()).signIn(device.email()));

            assertThat(keys.post("/emergency-rotation", "token_type", "access").each("token_type"))
                    .containsExactly("access");
            device.me().get("").expectProblem(401, "invalid_token");
            device = device.refreshed();
            device.expectSignedIn();

            keys.post("/emergency-rotation", "token_type", "reset", "end_sessions", true)
                    .expect(200);
            device.expectSignedOut();
            surfer.open(client.authorizeUrl()).expect("Sign in");
            backChannel.awaitRequests("/out", 1);

            List<String> old = keys.get("").each("kid");
            assertThat(keys.post("/emergency-rotation").each("kid")).hasSize(8).doesNotContainAnyElementsOf(old);
            assertThat(jwks()).doesNotContain(old);
            app.signIn(device.email()).expectSignedIn();
        }
    }

    @Test
    void theFormerAlgorithmSignsUntilTheNewOneIsKnown() throws Exception {
        TestApp rsa = newApp("access_token_alg", "RS256");
        rsa.manage().patch("", "access_token_alg", "EdDSA").expect(200);
        rsa.manage().patch("", "name", "Other").expect(200);
        assertThat(SignedJWT.parse(rsa.machineToken().text("access_token"))
                        .getHeader()
                        .getAlgorithm()
                        .getName())
                .isEqualTo("RS256");
    }
}
