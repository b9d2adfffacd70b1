package dev.latchkey.factors;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class SecondFactorTest extends ServerTest {
    private TestApp app;
    private Device device;

    @BeforeEach
    void signUp() {
        TestClock.stop();
        app = newApp();
        device = app.signUp();
    }

    private Answer atSecondFactor() {
        return app.trySignIn(device.email(), PASSWORD).expectStep("needs_second_factor");
    }

    @Test
    void anAuthenticatorCountsOnlyOnceItIsConfirmedAndItsSecretIsEncrypted() {
        Answer begun = device.me().post("/totp").expect(200);
        assertThat(begun.text("uri")).startsWith("otpauth://totp/Acme:").contains("secret=" + begun.text("secret"));
        device.me().post("/totp/confirm", "code", "abcdef").expectProblem(401, "invalid_code");
        app.signIn(device.email());

        AuthenticatorApp phone = AuthenticatorApp.enroll(device);
        Answer step = atSecondFactor();
        assertThat(step.text("methods")).isEqualTo("[\"totp\",\"recovery_code\"]");
        assertThat(Jwts.claims(app.secondFactor(step, "totp", "code", phone.code(0))
                                .expectStep("complete")
                                .text("access_token"))
                        .getClaim("amr"))
                .isEqualTo(List.of("pwd", "otp", "mfa"));
        assertThat(database().dump())
                .doesNotContain(
                        phone.secret(),
                        phone.recoveryCodes().get(0),
                        phone.recoveryCodes().get(0).replace("-", ""));
        assertThat(database().column("SELECT purpose FROM data_keys WHERE user_id = ?", device.userId()))
                .containsExactly("users");
        mailbox().next(device.email(), "second factor was added");
    }

    @Test
    void aCodeAndARecoveryCodeWorkOnceAlsoWhenSentAtTheSameMoment() {
        AuthenticatorApp phone = AuthenticatorApp.enroll(device);
        app.secondFactor(atSecondFactor(), "totp", "code", phone.code(-1)).expectProblem(401, "invalid_code");
        app.secondFactor(atSecondFactor(), "totp", "code", phone.code(2)).expectProblem(401, "invalid_code");

        Map.of(
                        "totp",
                        phone.code(0),
                        "recovery_code",
                        phone.recoveryCodes().get(3).toUpperCase(Locale.ROOT).replace("-", " "))
                .forEach((method, code) -> {
                    List<Answer> steps =
                            Stream.generate(this::atSecondFactor).limit(5).toList();
                    assertThat(atOnce(
                                    5,
                                    i -> app.secondFactor(steps.get(i), method, "code", code)
                                            .status()))
                            .containsOnly(200, 401)
                            .containsOnlyOnce(200);
                    app.secondFactor(atSecondFactor(), method, "code", code).expect(401);
                });
        assertThat(device.me().get("/factors").text("recovery_codes_left")).isEqualTo("9");
    }

    @Test
    void guessingStopsAcrossParallelCallsNewAttemptsAndChangingAddresses() {
        AuthenticatorApp phone = AuthenticatorApp.enroll(device);
        List<String> codes = new ArrayList<>();
        for (int attempt = 0; attempt < 3; attempt++) {
            Answer step = atSecondFactor();
            codes.addAll(atOnce(
                    8,
                    i -> new Issuer(app.http().fromElsewhere(), mailbox())
                            .secondFactor(step, "totp", "code", "wrong" + i)
                            .text("code")));
            app.secondFactor(step, "totp", "code", phone.code(0)).expect(401);
        }
        assertThat(codes).filteredOn("invalid_code"::equals).hasSize(10);
        app.secondFactor(atSecondFactor(), "totp", "code", phone.code(0)).expectProblem(429, "rate_limited");
        app.secondFactor(
                        atSecondFactor(),
                        "recovery_code",
                        "code",
                        phone.recoveryCodes().get(0))
                .expectStep("complete");
    }

    @Test
    void emailIsASecondFactorButNotAfterEmailOrAReset() {
        String recoveryCode =
                device.me().post("/factors", "method", "email").expect(200).text("recovery_codes.0");
        Answer step = atSecondFactor();
        Mailbox.Letter mail = mailbox().next(device.email());
        assertThat(mail.text()).doesNotContain("token=");
        app.secondFactor(step, "email", "code", mail.code()).expectStep("complete");

        Answer afterEmail = app.tryEmailCode(device.email()).expectStep("needs_second_factor");
        app.secondFactor(afterEmail, "email").expectInvalid("method", "cannot be used");

        app.api()
                .post("/password/reset", "token", app.forgot(device.email()).token(), "password", PASSWORD)
                .expectStep("needs_second_factor");
        Answer afterReset = atSecondFactor();
        assertThat(afterReset.text("methods")).isEqualTo("[\"recovery_code\"]");
        app.secondFactor(afterReset, "recovery_code", "code", recoveryCode).expectStep("complete");
        assertThat(atSecondFactor().text("methods")).contains("email");
    }

    @Test
    void aTrustedDeviceSkipsTheStepForItsUserUntilTrustEnds() {
        AuthenticatorApp phone = AuthenticatorApp.enroll(device);
        Device other = app.signUp();
        AuthenticatorApp.enroll(other);
        String token = app.secondFactor(atSecondFactor(), "totp", "code", phone.code(0), "trust_device", true)
                .text("device_token");
        Issuer trusted = new Issuer(app.http().with("Latchkey-Device-Token", token), mailbox());

        trusted.trySignIn(other.email(), PASSWORD).expectStep("needs_second_factor");
        TestClock.advance(Duration.ofDays(30).minusSeconds(1));
        trusted.signIn(device.email());
        TestClock.advance(Duration.ofSeconds(1));
        trusted.trySignIn(device.email(), PASSWORD).expectStep("needs_second_factor");
    }

    @Test
    void aResetEndsTrust() {
        AuthenticatorApp phone = AuthenticatorApp.enroll(device);
        String token = app.secondFactor(atSecondFactor(), "totp", "code", phone.code(0), "trust_device", true)
                .text("device_token");
        Issuer trusted = new Issuer(app.http().with("Latchkey-Device-Token", token), mailbox());
        trusted.signIn(device.email());
        app.api()
                .with("Latchkey-Device-Token", token)
                .post("/password/reset", "token", app.forgot(device.email()).token(), "password", OTHER_PASSWORD)
                .expectStep("needs_second_factor");
        trusted.trySignIn(device.email(), OTHER_PASSWORD).expectStep("needs_second_factor");
    }

    @Test
    void anAppCanRequireAFactorWhichThenCannotBeRemoved() {
        app.manage().patch("", "second_factors", Map.of("required", true));
        Answer step = app.trySignIn(device.email(), PASSWORD).expectStep("needs_factor_enrollment");
        Answer thief = app.trySignIn(device.email(), PASSWORD);
        app.secondFactor(step, "totp", "code", "123456").expect(401);
        AuthenticatorApp phone = new AuthenticatorApp(
                app.api()
                        .post("/sign-in/enroll", "flow_token", step.text("flow_token"), "method", "totp")
                        .text("totp.secret"),
                List.of());

        Answer done = app.api()
                .post(
                        "/sign-in/enroll",
                        "flow_token",
                        step.text("flow_token"),
                        "method",
                        "totp",
                        "code",
                        phone.code(0));
        assertThat(done.json().get("recovery_codes")).hasSize(10);
        app.api()
                .post("/sign-in/enroll", "flow_token", thief.text("flow_token"), "method", "totp")
                .expectProblem(401, "invalid_token");
        app.device(done).me().delete("/totp").expectProblem(409, "second_factor_required");
    }

    @Test
    void changesNeedARecentSignInAndATenantCanResetThem() {
        AuthenticatorApp.enroll(device);
        TestClock.advance(Duration.ofMinutes(10));
        for (String path : List.of("/totp", "/recovery-codes", "/passkeys/options")) {
            device.me().post(path).expectProblem(403, "recent_sign_in_required");
        }
        device.me().delete("/totp").expectProblem(403, "recent_sign_in_required");

        app.manage().delete("/users/" + device.userId() + "/factors").expect(204);
        device.expectSignedOut();
        app.signIn(device.email());
        mailbox().next(device.email(), "removed by an administrator");
    }

    @Test
    void requiredActionsComeAfterTheSecondFactorAndEachOnce() {
        AuthenticatorApp phone = AuthenticatorApp.enroll(device);
        app.manage().patch("", "terms", Map.of("url", "https://shop.example/terms", "version", "2"));
        app.manage()
                .patch(
                        "/users/" + device.userId(),
                        "required_actions",
                        List.of("set_password"),
                        "notice",
                        "We are moving.")
                .expect(200);
        Answer first = atSecondFactor();
        app.api()
                .post("/sign-in/new-password", "flow_token", first.text("flow_token"), "password", OTHER_PASSWORD)
                .expect(401);

        String password = app.secondFactor(first, "totp", "code", phone.code(0))
                .expectStep("needs_new_password")
                .text("flow_token");
        app.api()
                .post("/sign-in/new-password", "flow_token", password, "password", PASSWORD)
                .expectInvalid("password", "differ");
        Answer terms = app.api()
                .post("/sign-in/new-password", "flow_token", password, "password", OTHER_PASSWORD)
                .expectStep("needs_terms");
        app.api()
                .post("/sign-in/terms", "flow_token", terms.text("flow_token"), "version", "1")
                .expectInvalid("version", "present terms");
        Answer notice = app.api()
                .post("/sign-in/terms", "flow_token", terms.text("flow_token"), "version", terms.text("terms.version"))
                .expectStep("needs_notice");
        assertThat(notice.text("notice")).isEqualTo("We are moving.");
        app.api()
                .post("/sign-in/notice", "flow_token", notice.text("flow_token"))
                .expectStep("complete");
        app.api()
                .post("/sign-in/notice", "flow_token", notice.text("flow_token"))
                .expect(401);

        app.secondFactor(app.trySignIn(device.email(), OTHER_PASSWORD), "totp", "code", phone.code(1))
                .expectStep("complete");
    }

    @Test
    void aClientThatAsksForAcr2GetsAStepUp() {
        RelyingParty client = app.createClient();
        Surfer browser = new Surfer();
        assertThat(client.validate(client.exchange(
                                browser.open(client.authorizeUrl()).signIn(device.email())))
                        .getACR())
                .hasToString("1");

        Surfer.Tab setUp = browser.open(client.authorizeUrl("acr_values", "2"))
                .signIn(device.email())
                .expect("Add a second factor")
                .press("authenticator app");
        AuthenticatorApp phone =
                new AuthenticatorApp(setUp.answer().html().select(".secrets").text(), List.of());
        Surfer.Tab codes = setUp.press("Continue", "code", "abcdef")
                .press("Continue", "code", phone.code(0))
                .expect("recovery codes");

        IDTokenClaimsSet claims = client.validate(client.exchange(codes.click("I have saved them")));
        assertThat(claims.getACR()).hasToString("2");
    }
}
