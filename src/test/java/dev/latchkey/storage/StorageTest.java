package dev.latchkey.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class StorageTest extends ServerTest {
    /** How PKCS #8 begins for a P-256 key and for an Ed25519 key, in base64, and the private member of a JWK. */
    private static final List<String> PRIVATE_KEY_MARKS =
            List.of("MIGHAgEAMBMGByqGSM49", "MEECAQAwEwYHKoZIzj0", "MC4CAQAwBQYDK2Vw", "PRIVATE KEY", "\\\"d\\\":");

    @Test
    void aDumpHoldsNoSecretInTheClear() {
        TestApp app = newApp();
        Device device = app.signUp();
        Answer credential = app.tenant().createCredential(List.of("apps:read"), null);
        String applicant = newEmail();
        String flowToken;
        String dump;
        // With SMTP down, the mail and its code and link are in the dump too.
        mailbox().close();
        try {
            flowToken = app.startSignUp(applicant, OTHER_PASSWORD).text("flow_token");
            app.api().post("/password/forgot", "email", device.email());
            await().until(() -> database().count("outbox WHERE app_id = ? AND kind = 'mail'", app.id()) == 2);
            dump = database().dump();
        } finally {
            mailbox().start();
        }
        Mailbox.Letter confirmation = mailbox().next(applicant);
        List<String> secrets = new ArrayList<>(
                List.of(PASSWORD, OTHER_PASSWORD, app.clientSecret(), credential.text("client_secret")));
        Stream.of(
                        device.accessToken(),
                        device.refreshToken(),
                        flowToken,
                        confirmation.token(),
                        mailbox().next(device.email()).token())
                .forEach(token -> secrets.add(token.substring(token.lastIndexOf('.') + 1)));
        TestServer.deployment.keks().current().values().forEach(kek -> secrets.add(kek.base64()));
        secrets.addAll(PRIVATE_KEY_MARKS);

        String decoded = dump + "\n" + decodeBase64In(dump);
        assertThat(dump).contains(device.email(), "signing_keys {", "outbox {");
        assertThat(secrets)
                .allSatisfy(secret ->
                        assertThat(decoded.contains(secret)).as(secret).isFalse());
        assertThat(Pattern.compile("(?m)(^|[\"\\s])" + confirmation.code() + "($|[\"\\s])")
                        .matcher(decoded)
                        .find())
                .as("the code")
                .isFalse();
    }

    /** Encoding is not encryption, so the search looks under it too. */
    private static String decodeBase64In(String dump) {
        return Pattern.compile("\"([A-Za-z0-9+/]{8,}={0,2})\"")
                .matcher(dump)
                .results()
                .map(match -> match.group(1))
                .filter(text -> text.length() % 4 == 0)
                .map(text -> new String(Base64.getDecoder().decode(text), UTF_8))
                .collect(joining("\n"));
    }

    @Test
    void expiredRowsAreSweptAndLiveOnesStay() {
        TestApp app = newApp();
        Device idle = app.signUp();
        app.startSignUp(newEmail(), PASSWORD);
        awaitOutbox(app);
        TestClock.advance(Duration.ofDays(6));
        Device active = app.signIn(idle.email());
        TestClock.advance(Duration.ofDays(2));

        await().until(() -> Stream.of("sessions", "grants", "challenges", "sign_in_attempts")
                .map(table -> database().count(table + " WHERE app_id = ?", app.id()))
                .toList()
                .equals(List.of(1L, 1L, 0L, 0L)));
        active.refreshed().expectSignedIn();
    }

    @Test
    void eventsGoWhenTheirRetentionEnds() {
        TestApp app = newApp();
        app.createUser();
        database()
                .column(
                        "UPDATE events SET created_at = now() - interval '1 day' * CASE type WHEN 'app.created' THEN 366 ELSE 364 END WHERE app_id = ?",
                        app.id());
        TestClock.advance(Duration.ofMinutes(2));
        await().until(() -> app.eventTypes().equals(List.of("user.created")));
    }

    @Test
    void aTotpSecretOrADataKeyCopiedToAnotherUserDoesNotOpen() {
        TestApp app = newApp();
        Device thief = app.signUp();
        Device victim = app.signUp();
        AuthenticatorApp phone = AuthenticatorApp.enroll(thief);
        AuthenticatorApp.enroll(victim);
        for (String copied : List.of(
                "factors SET totp = (SELECT totp FROM factors",
                "data_keys SET wrapped_key = (SELECT wrapped_key FROM data_keys")) {
            database()
                    .column(
                            "UPDATE " + copied + " WHERE user_id = ?) WHERE user_id = ?",
                            thief.userId(),
                            victim.userId());
            app.secondFactor(app.trySignIn(victim.email(), PASSWORD), "totp", "code", phone.code(0))
                    .expectProblem(500, "internal_error");
        }
    }
}
