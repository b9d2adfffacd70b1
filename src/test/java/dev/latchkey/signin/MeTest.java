package dev.latchkey.signin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Pages;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class MeTest extends ServerTest {
    @Test
    void usersChangeTheirProfileButNotWhatTheTenantDecides() {
        Device device = newApp().signUp();
        device.me()
                .patch(
                        "",
                        "given_name",
                        "Ida",
                        "nickname",
                        "i",
                        "username",
                        "Ida_1",
                        "locale",
                        "en_gb",
                        "address",
                        Map.of("country", "NZ"))
                .expect(200);
        Answer me = device.me().patch("", "nickname", null).expect(200);

        assertThat(List.of(me.text("given_name"), me.text("username"), me.text("locale"), me.text("address.country")))
                .containsExactly("Ida", "ida_1", "en-GB", "NZ");
        assertThat(me.text("nickname")).isNull();
        for (String field : List.of(
                "roles", "email", "email_verified", "public_metadata", "private_metadata", "banned", "password")) {
            device.me().patch("", field, "x").expectInvalid(field, "not a field");
        }
        device.me().patch("", "phone_number_verified", true).expectInvalid("phone_number_verified", "management API");
        device.me().patch("", "picture", "javascript:alert(1)").expectInvalid("picture", "URL");
    }

    @Test
    void aNewPhoneNumberIsUnverified() {
        TestApp app = newApp();
        Device device = app.signIn(app.createUser("phone_number", "+1 555 0100", "phone_number_verified", true)
                .text("email"));
        assertThat(device.me().patch("", "name", "Ida").text("phone_number_verified"))
                .isEqualTo("true");
        assertThat(device.me().patch("", "phone_number", "+1 555 0199").text("phone_number_verified"))
                .isEqualTo("false");
    }

    @Test
    void anAddressChangesOnceItIsProven() {
        TestApp app = newApp();
        Device device = app.signUp();
        String resetToken = app.forgot(device.email()).token();
        String address = newEmail();

        device.me().post("/email", "email", address.toUpperCase(Locale.ROOT)).expect(202);
        assertThat(device.me().get("").text("email")).isEqualTo(device.email());
        device.me().post("/email/verify", "code", "wrong").expectProblem(401, "invalid_code");
        assertThat(device.me()
                        .post("/email/verify", "code", mailbox().next(address).code())
                        .expect(200)
                        .text("email"))
                .isEqualTo(address);

        assertThat(mailbox().next(device.email()).subject()).contains("address", "changed");
        app.trySignIn(device.email(), PASSWORD).expect(401);
        app.signIn(address).expectSignedIn();
        app.api()
                .post("/password/reset", "token", resetToken, "password", OTHER_PASSWORD)
                .expect(401);
    }

    /** Elsewhere a code comes with a flow token, which expires at the same moment and would hide a code that did not. */
    @Test
    void aCodeLastsTenMinutesByItself() {
        TestApp app = newApp();
        List<Device> devices = List.of(app.signUp(), app.signUp());
        TestClock.stop();
        List<String> codes = devices.stream()
                .map(device -> {
                    String address = newEmail();
                    device.me().post("/email", "email", address).expect(202);
                    return mailbox().next(address).code();
                })
                .toList();

        TestClock.advance(Duration.ofMinutes(10).minusSeconds(1));
        devices.get(0).me().post("/email/verify", "code", codes.get(0)).expect(200);
        TestClock.advance(Duration.ofSeconds(1));
        devices.get(1).me().post("/email/verify", "code", codes.get(1)).expectProblem(401, "invalid_code");
    }

    @Test
    void whenAnUnverifiedAddressIsChangedOnlyTheNewLinkWorks() {
        TestApp app = newApp();
        Device device = app.signUp();
        String mistyped = newEmail();
        String meant = newEmail();
        device.me().post("/email", "email", mistyped);
        Answer oldPage = app.http().get(mailbox().next(mistyped).link());
        device.me().post("/email", "email", meant);

        Pages.submit(app.http(), oldPage).expect(400);
        Pages.follow(app.http(), mailbox().next(meant).link()).expect(200);
        assertThat(device.me().get("").text("email")).isEqualTo(meant);
    }

    @Test
    void whenTheTenantChangesAnUnverifiedAddressOnlyTheNewLinkWorks() {
        TestApp app = newApp();
        Answer user = app.createUser("email_verified", false);
        Answer step = app.trySignIn(user.text("email"), PASSWORD);
        Mailbox.Letter old = mailbox().next(user.text("email"));
        String meant = app.manage()
                .patch("/users/" + user.text("id"), "email", newEmail())
                .text("email");
        app.trySignIn(meant, PASSWORD).expectStep("needs_email_verification");

        app.http().get(old.link()).expect(400);
        app.verify(step, old.code()).expect(401);
        Pages.follow(app.http(), mailbox().next(meant).link()).expect(200);
        app.signIn(meant).expectSignedIn();
    }

    @Test
    void askingForATakenAddressRevealsNothing() {
        TestApp app = newApp();
        String taken = app.signUp().email();
        Device device = app.signUp();

        device.me().post("/email", "email", taken).expect(202);
        assertThat(mailbox().next(taken).text()).doesNotContain("token=");
        device.me().post("/email/verify", "code", "abcdef").expectProblem(401, "invalid_code");
    }

    @Test
    void sensitiveChangesNeedARecentSignInWhichARefreshIsNot() {
        Device first = newApp().signUp();
        TestClock.advance(Duration.ofMinutes(10));
        Device stale = first.refreshed();

        stale.me().post("/email", "email", newEmail()).expectProblem(403, "recent_sign_in_required");
        stale.me().delete("").expectProblem(403, "recent_sign_in_required");
        stale.me()
                .post("/email", "email", newEmail(), "current_password", OTHER_PASSWORD)
                .expect(401);
        stale.me()
                .post("/email", "email", newEmail(), "current_password", PASSWORD)
                .expect(202);
        stale.me().json("DELETE", "", "current_password", PASSWORD).expect(204);
    }

    @Test
    void usersListAndEndOnlyTheirOwnSessions() {
        TestApp app = newApp();
        Device phone = app.signUp();
        Device tablet = app.signIn(phone.email());
        Device laptop = app.signIn(phone.email());
        Answer sessions = laptop.me().get("/sessions");
        assertThat(sessions.each("current")).containsExactly("true", "false", "false");
        assertThat(sessions.each("ip_address"))
                .containsOnly(app.http().headers().get("X-Forwarded-For"));

        app.signUp().me().delete("/sessions/" + sessions.text("data.2.id")).expect(404);
        laptop.me().delete("/sessions/" + sessions.text("data.2.id")).expect(204);
        phone.expectSignedOut();
        tablet.expectSignedIn();
        laptop.me().delete("/sessions").expect(204);
        tablet.expectSignedOut();
        laptop.expectSignedIn();
    }

    @Test
    void aDeletedUserLeavesNoAddressBehindAndMaySignUpAgain() {
        TestApp app = newApp();
        Device device = app.signUp();
        device.me().delete("").expect(204);

        device.expectSignedOut();
        assertThat(database().dump()).doesNotContain(device.email());
        assertThat(app.signUp(device.email()).userId()).isNotEqualTo(device.userId());
    }

    @Test
    void aPendingChangeOfAddressEndsWithTheSessionThatAskedForIt() {
        TestApp app = newApp();
        Device thief = app.signUp();
        String address = newEmail();
        thief.me().post("/email", "email", address).expect(202);

        app.signIn(thief.email()).me().delete("/sessions").expect(204);

        app.http().get(mailbox().next(address).link()).expect(400);
    }
}
