package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class UsersTest extends ServerTest {
    @Test
    void rolesAndPublicMetadataReachTheUserAndPrivateMetadataDoesNot() throws Exception {
        TestApp app = newApp();
        Answer user = app.createUser(
                "roles",
                List.of("admin"),
                "public_metadata",
                Http.map("plan", "pro", "trial", null),
                "private_metadata",
                Map.of("note", "hush"));
        assertThat(user.body()).doesNotContain("argon2", PASSWORD);

        Device device = app.signIn(user.text("email"));
        assertThat(device.me().get("").body())
                .contains("{\"plan\":\"pro\",\"trial\":null}")
                .doesNotContain("hush");
        assertThat(Jwts.verify(app, device.accessToken()).getStringListClaim("roles"))
                .containsExactly("admin");

        Answer changed = app.manage()
                .patch(
                        "/users/" + device.userId(),
                        "roles",
                        List.of(),
                        "private_metadata",
                        Http.map("note", null, "score", 7));
        assertThat(changed.text("private_metadata")).isEqualTo("{\"score\":7}");
        assertThat(changed.text("public_metadata")).isEqualTo("{\"plan\":\"pro\",\"trial\":null}");
        assertThat(Jwts.claims(device.refreshed().accessToken()).getClaim("roles"))
                .isNull();
    }

    @Test
    void searchCoversAddressUsernameNameAndIdAndTakesWildcardsLiterally() {
        TestApp app = newApp();
        String ida = app.createUser(
                        "email",
                        "ida@example.com",
                        "username",
                        "lamp_post",
                        "given_name",
                        "Ida",
                        "family_name",
                        "Öberg")
                .text("id");
        app.createUser("username", "lampxpost");
        app.tenant().createApp().createUser("email", "ida@example.com");

        for (String query : List.of("IDA@", "lamp_p", "ida öberg", ida)) {
            assertThat(app.manage().get("/users?" + Http.query("query", query)).each("id"))
                    .as(query)
                    .containsExactly(ida);
        }
        assertThat(app.manage().get("/users?query=%25").each("id")).isEmpty();
        assertThat(app.manage().get("/users?query=").each("id")).hasSize(2);
    }

    @Test
    void oneAddressCreatedManyTimesAtOnceIsOneUser() {
        TestApp app = newApp();
        String email = newEmail();
        assertThat(atOnce(8, i -> app.manage().post("/users", "email", email).status()))
                .containsOnly(201, 409)
                .containsOnlyOnce(201);
    }

    @Test
    void aBanEndsSessionsForGoodAndSignInUntilItIsLifted() {
        TestApp app = newApp();
        Device device = app.signUp();
        app.manage().patch("/users/" + device.userId(), "banned", true).expect(200);
        app.trySignIn(device.email(), PASSWORD).expectProblem(403, "user_banned");

        app.manage().patch("/users/" + device.userId(), "banned", false).expect(200);
        device.expectSignedOut();
        app.signIn(device.email()).expectSignedIn();
    }

    @Test
    void aUserExpiresAtTheGivenMoment() {
        TestApp app = newApp();
        TestClock.stop();
        Answer user = app.createUser(
                "expires_at",
                TestClock.now().plusSeconds(60).atOffset(ZoneOffset.ofHours(2)).toString());
        assertThat(user.text("expires_at"))
                .isEqualTo(TestClock.now().plusSeconds(60).toString());

        TestClock.advance(Duration.ofSeconds(59));
        Device device = app.signIn(user.text("email"));
        TestClock.advance(Duration.ofSeconds(1));
        device.expectSignedOut();
        app.trySignIn(device.email(), PASSWORD).expectProblem(403, "user_expired");
        app.manage().patch("/users/" + device.userId(), "expires_at", null).expect(200);
        app.signIn(device.email()).expectSignedIn();
    }

    @Test
    void aPasswordSetByTheTenantEndsSessionsAndANewAddressIsUnverified() {
        TestApp app = newApp();
        Device device = app.signUp();
        Http user = app.manage().under("/users/" + device.userId());

        user.patch("", "password", "password").expectInvalid("password", "common");
        user.patch("", "password", OTHER_PASSWORD).expect(200);
        device.expectSignedOut();
        assertThat(user.patch("", "password", null).text("has_password")).isEqualTo("false");
        assertThat(user.patch("", "email", newEmail(), "email_verified", true).text("email_verified"))
                .isEqualTo("true");
        assertThat(user.patch("", "email", newEmail()).text("email_verified")).isEqualTo("false");
    }

    @Test
    void theTenantEndsSessionsAndDeletesUsers() {
        TestApp app = newApp();
        Device phone = app.signUp();
        Device laptop = app.signIn(phone.email());
        Http user = app.manage().under("/users/" + phone.userId());

        user.delete("/sessions/" + user.get("/sessions").text("data.0.id")).expect(204);
        laptop.expectSignedOut();
        phone.expectSignedIn();
        user.delete("/sessions").expect(204);
        phone.expectSignedOut();
        user.delete("").expect(204);
        user.get("").expect(404);
    }

    @Test
    void theLogSaysWhoDidWhatFromWhere() {
        TestApp app = newApp();
        Device device = app.signUp();
        app.trySignIn(device.email(), OTHER_PASSWORD);
        String requestId =
                app.manage().patch("/users/" + device.userId(), "banned", true).header("X-Request-Id");

        assertThat(app.eventTypes())
                .containsExactly(
                        "session.ended",
                        "user.banned",
                        "user.updated",
                        "user.sign_in_failed",
                        "session.created",
                        "user.created",
                        "app.created");
        Answer ban = app.manage().get("/events?type=user.banned&user_id=" + device.userId());
        assertThat(ban.each("actor.id")).containsExactly(app.tenant().owner().userId());
        assertThat(ban.each("request_id")).containsExactly(requestId);
        assertThat(ban.text("data.0.ip_address")).startsWith("10.");
    }
}
