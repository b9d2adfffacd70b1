package dev.latchkey.machines;

import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ApiKeysTest extends ServerTest {
    private TestApp app;
    private Device user;

    @BeforeEach
    void signUp() {
        app = newApp();
        user = app.signUp();
    }

    private static Answer check(TestApp at, Answer key) {
        return at.http()
                .basic(at.clientId(), at.clientSecret())
                .form("/oauth2/introspect", "token", key.text("secret"))
                .expect(200);
    }

    private boolean works(Answer key) {
        return check(app, key).json().get("active").asBoolean();
    }

    private Answer make(Object... fields) {
        return user.me()
                .post(
                        "/api-keys",
                        Stream.concat(Stream.of("name", "CI", "scopes", List.of("notes:read")), Arrays.stream(fields))
                                .toArray());
    }

    @Test
    void aKeyIsShownOnceAndOpensNothingHere() {
        Answer key = make().expect(201);
        mailbox().next(user.email(), "An API key was made");
        assertThat(Stream.of("sub", "username", "scope").map(check(app, key)::text))
                .containsExactly(user.userId(), user.email(), "notes:read");
        assertThat(user.me().get("/api-keys").text("data.0.last_used_at")).isNotNull();
        assertThat(user.me().get("/api-keys").body() + database().dump()).doesNotContain(key.text("secret"));
        assertThat(check(newApp(), key).text("active")).isEqualTo("false");
        user.me().bearer(key.text("secret")).get("").expect(401);
        app.trySignIn(user.email(), key.text("secret")).expect(401);
        app.signUp().me().delete("/api-keys/" + key.text("id")).expect(404);
    }

    @Test
    void revocationTimeABanAndTheAppsSwitchEachStopIt() {
        Answer revoked = make();
        Answer brief = make("expires_at", TestClock.now().plusSeconds(60).toString());
        Answer lasting = make();
        assertThat(List.of(revoked, brief, lasting)).allMatch(this::works);
        user.me().delete("/api-keys/" + revoked.text("id")).expect(204);
        TestClock.advance(Duration.ofSeconds(60));
        assertThat(List.of(revoked, brief)).noneMatch(this::works);
        app.manage().patch("", "api_keys", false).expect(200);
        assertThat(works(lasting)).isFalse();
        app.manage().patch("", "api_keys", true).expect(200);
        assertThat(works(lasting)).isTrue();
        app.manage().patch("/users/" + user.userId(), "banned", true).expect(200);
        assertThat(works(lasting)).isFalse();
    }

    @Test
    void makingOneNeedsARecentSignInAndAllowedScopes() {
        make("expires_at", "2020-01-01T00:00:00Z").expectInvalid("expires_at", "future");
        app.manage().patch("", "api_key_scopes", List.of("mail:send")).expect(200);
        make().expectInvalid("scopes", "mail:send");
        Surfer.Tab made = new Surfer()
                .open(app.issuer() + "/account")
                .signIn(user.email())
                .click("Make an API key")
                .press("Create", "name", "Mail", "scope%20mail:send", "on");
        assertThat(made.click("I have copied it").text()).contains("mail:send · Never used");
        TestClock.advance(Duration.ofMinutes(11));
        make("scopes", List.of()).expectProblem(403, "recent_sign_in_required");
        make("scopes", List.of(), "current_password", PASSWORD).expect(201);
    }

    @Test
    void theLimitHoldsForKeysThatAreMadeAtOnce() {
        String path = "/organizations/"
                + app.manage().post("/organizations", "name", "Team").text("id") + "/api-keys";
        assertThat(atOnce(55, i -> app.manage().post(path, "name", "Key").status()))
                .allMatch(status -> status < 500)
                .filteredOn(status -> status == 201)
                .hasSize(50);
    }

    @Test
    void anOrganizationsKeysAreItsAdmins() {
        String id = user.me().post("/organizations", "name", "Team").text("id");
        String path = "/organizations/" + id;
        Device member = app.signUp();
        member.me().get(path + "/api-keys").expect(404);
        app.manage().post(path + "/members", "user_id", member.userId()).expect(201);
        member.me().post(path + "/api-keys", "name", "Mine").expectProblem(403, "permission_denied");
        Answer key = user.me().post(path + "/api-keys", "name", "Deploy").expect(201);
        assertThat(check(app, key).text("org_id")).isEqualTo(id);
        user.me().delete(path).expect(204);
        assertThat(works(key)).isFalse();
    }
}
