package dev.latchkey.tokens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class AutomaticRotationTest extends ServerTest {
    private TestApp app;
    private JWKSet cached;
    private Instant cachedUntil = Instant.MIN;

    /** Fetches the JWKS only when its headers say that the copy is stale, and never because a key is unknown. */
    private void verifyAsACachingClient(String token) throws Exception {
        if (!TestClock.now().isBefore(cachedUntil)) {
            Answer jwks = app.http().get("/.well-known/jwks.json");
            cached = JWKSet.parse(jwks.body());
            cachedUntil = TestClock.now()
                    .plusSeconds(Long.parseLong(jwks.header("Cache-Control").replaceAll("\\D", "")));
        }
        JWK key = cached.getKeyByKeyId(Jwts.kid(token));
        assertThat(key).as("the key at %s", TestClock.now()).isNotNull();
        assertThat(SignedJWT.parse(token).verify(new ECDSAVerifier(key.toECKey())))
                .isTrue();
    }

    private long count(String state) {
        return database().count("signing_keys WHERE app_id = ? AND state = ?", app.id(), state);
    }

    private void pass(Duration time) {
        TestClock.advance(time);
        await().pollDelay(Duration.ZERO)
                .until(() -> database()
                                .count(
                                        "signing_keys WHERE app_id = ? AND due_at <= ?",
                                        app.id(),
                                        Timestamp.from(TestClock.now()))
                        == 0);
    }

    @Test
    void aCachingClientAndARefreshTokenSurviveAFullRotationOfEveryRing() throws Exception {
        app = newApp(
                "key_rotation_days",
                2,
                "session_seconds",
                86_400,
                "session_idle_seconds",
                86_400,
                "invitation_seconds",
                86_400);
        RelyingParty client = app.createClient();
        String email = app.createUser().text("email");
        app.http().get("/.well-known/jwks.json").expect(200);
        List<String> first = app.manage().get("/keys").each("kid");
        TestClock.stop();
        pass(Duration.ofDays(2).minusMinutes(3));
        Device sleeper = app.signIn(email);
        OIDCTokens tokens = client.signIn(email);
        Mailbox.Letter reset = app.forgot(app.signUp().email());
        List<String> alive = new ArrayList<>();

        for (int minutes = 0; minutes < 80; minutes += 2) {
            tokens = RelyingParty.tokens(client.refresh(tokens.getRefreshToken()));
            alive.addAll(List.of(
                    tokens.getAccessToken().getValue(),
                    tokens.getIDTokenString(),
                    app.machineToken().text("access_token")));
            alive.removeIf(
                    token -> !Jwts.claims(token).getExpirationTime().toInstant().isAfter(TestClock.now()));
            for (String token : alive) {
                verifyAsACachingClient(token);
            }
            if (minutes == 20) {
                app.api()
                        .post("/password/reset", "token", reset.token(), "password", OTHER_PASSWORD)
                        .expectStep("complete");
            }
            pass(Duration.ofMinutes(2));
        }
        assertThat(count("retired")).as("the rings of short-lived tokens").isEqualTo(5);
        pass(Duration.ofHours(22));
        assertThat(Jwts.kid(sleeper.refreshed().refreshToken())).isNotIn(first);
        pass(Duration.ofHours(2));

        assertThat(app.manageLater().get("/keys?state=retired").each("kid")).containsExactlyInAnyOrderElementsOf(first);
        assertThat(List.of(count("active"), count("passive"))).containsExactly(10L, 0L);
        assertThat(app.manageLater().get("/events?limit=200").each("type"))
                .filteredOn(type -> type.startsWith("key."))
                .hasSize(30)
                .containsOnly("key.created", "key.promoted", "key.retired");
    }

    /** Were it due at every tick, a batch of such Apps would keep all others from their turn. */
    @Test
    void anAppWhoseKeysCannotBeRotatedIsPutOffForADay() {
        app = newApp("key_rotation_days", 1);
        database()
                .column("ALTER TABLE signing_keys ADD CONSTRAINT damaged CHECK (app_id <> '" + app.id()
                        + "' OR state <> 'passive')");
        try {
            pass(Duration.ofDays(1).plusMinutes(2));
        } finally {
            database().column("ALTER TABLE signing_keys DROP CONSTRAINT damaged");
        }
        assertThat(count("passive")).isZero();

        pass(Duration.ofDays(1).plusMinutes(2));

        assertThat(count("passive")).isEqualTo(8);
    }

    @Test
    void rotationCanBeSwitchedOffAndOnAgain() {
        app = newApp("key_rotation_days", 1);
        app.manage().patch("", "key_rotation_days", 0).expect(200);
        assertThat(app.manage().get("/keys").each("next_step_at")).containsOnly("null");
        TestClock.advance(Duration.ofDays(3));
        app.manageLater().patch("", "key_rotation_days", 2).expect(200);
        pass(Duration.ofMinutes(2));
        assertThat(count("passive")).isEqualTo(8);
    }
}
