package dev.latchkey.authority;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a member made, and what their tokens say, ends with their place and role. */
@QuarkusTest
class MembershipSourceTest extends ServerTest {
    private static final String EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";

    private TestApp app;
    private Device admin;
    private String organizationId;
    private String organization;
    private String membership;

    @BeforeEach
    void makeOrganization() {
        app = newApp("access_token_claims", Map.of("team", "organization.name", "may", "user.roles"));
        admin = app.signIn(app.createUser("roles", List.of("staff")).text("email"));
        organizationId = app.manage().post("/organizations", "name", "Team").text("id");
        organization = "/organizations/" + organizationId;
        membership = organization + "/members/" + admin.userId();
        join(app.createUser().text("id"));
        join(admin.userId());
    }

    private void join(String user) {
        app.manage()
                .post(organization + "/members", "user_id", user, "role", "admin")
                .expect(201);
    }

    private Answer introspect(String token) {
        return app.http()
                .basic(app.clientId(), app.clientSecret())
                .form("/oauth2/introspect", "token", token)
                .expect(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"removed", "demoted", "banned", "deleted"})
    void anOrganizationsKeyEndsWithTheMemberWhoMadeIt(String fate) {
        String keys = organization + "/api-keys";
        String theirs = admin.me().post(keys, "name", "Mine").expect(201).text("secret");
        String tenants = app.manage().post(keys, "name", "CI").expect(201).text("secret");
        assertThat(introspect(theirs).text("active")).isEqualTo("true");

        String user = "/users/" + admin.userId();
        switch (fate) {
            case "removed" -> {
                app.manage().delete(membership).expect(204);
                join(admin.userId());
            }
            case "demoted" -> app.manage().patch(membership, "role", "member").expect(200);
            case "banned" -> {
                app.manage().patch(user, "banned", true).expect(200);
                app.manage().patch(user, "banned", false).expect(200);
            }
            default -> app.manage().delete(user).expect(204);
        }

        assertThat(introspect(theirs).text("active")).isEqualTo("false");
        assertThat(introspect(tenants).text("active")).isEqualTo("true");
    }

    @Test
    void introspectionAndExchangeSayWhatHoldsNow() {
        String token = app.api()
                .post("/refresh", "refresh_token", admin.refreshToken(), "organization_id", organizationId)
                .text("access_token");
        RelyingParty gateway = app.createClient("grant_types", List.of(EXCHANGE));
        assertThat(introspect(token).body()).contains("\"org_role\":\"admin\"", "Team", "staff");

        app.manage().patch(membership, "role", "member").expect(200);
        assertThat(introspect(token).text("org_role")).isEqualTo("member");

        app.manage().delete(membership).expect(204);
        app.manage().patch("/users/" + admin.userId(), "roles", List.of()).expect(200);
        String exchanged = gateway.raw()
                .form(
                        "/token",
                        "grant_type",
                        EXCHANGE,
                        "subject_token",
                        token,
                        "subject_token_type",
                        "urn:ietf:params:oauth:token-type:access_token")
                .expect(200)
                .text("access_token");

        assertThat(introspect(token).body()).contains("\"active\":true").doesNotContain("org_", "Team", "staff");
        assertThat(Jwts.claims(exchanged).toString()).doesNotContain("\"org_", "Team", "staff");
    }
}
