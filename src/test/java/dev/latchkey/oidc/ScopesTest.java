package dev.latchkey.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Scopes and claims for the clients that a tenant registers. */
@QuarkusTest
class ScopesTest extends ServerTest {
    private TestApp app;
    private Answer user;
    private String email;

    @BeforeEach
    void makeUser() {
        app = newApp();
        user = app.createUser("roles", List.of("admin"));
        email = user.text("email");
    }

    private static TokenResponse refresh(RelyingParty client, OIDCTokens tokens, String scope) {
        return client.request(new RefreshTokenGrant(tokens.getRefreshToken()), scope);
    }

    @Test
    void aScopeThatWasIgnoredAtAuthorizeIsIgnoredAtRefresh() {
        RelyingParty client = app.createClient("scope", "openid email profile");
        String scope = "openid email entitlements groups offline_access";
        OIDCTokens tokens = client.signIn(email, "scope", scope);

        for (String wider : List.of("openid email profile", "openid phone", "entitlements")) {
            assertThat(RelyingParty.error(refresh(client, tokens, wider))).isEqualTo("invalid_scope");
        }
        assertThat(RelyingParty.tokens(refresh(client, tokens, scope))
                        .getAccessToken()
                        .getScope())
                .hasToString("openid email");
    }

    @Test
    void groupsHoldsTheRoles() {
        RelyingParty client = app.createClient("first_party", false);
        Surfer.Tab consent =
                new Surfer().open(client.authorizeUrl("scope", "openid groups")).signIn(email);
        assertThat(consent.text()).contains("which groups");
        OIDCTokens tokens = client.exchange(consent.press("Allow"));

        assertThat(client.validate(tokens).getStringListClaim("groups")).containsExactly("admin");
        assertThat(client.userInfo(tokens)).containsOnlyKeys("sub", "groups").containsEntry("groups", List.of("admin"));
        assertThat(client.provider().getScopes().toStringList()).contains("groups");
        assertThat(client.provider().getClaims()).contains("groups");
        RelyingParty own = app.createClient();
        assertThat(own.validate(own.signIn(email, "claims", "{\"id_token\":{\"groups\":{\"essential\":true}}}"))
                        .getStringListClaim("groups"))
                .containsExactly("admin");
        RelyingParty limited = app.createClient("scope", "openid email");
        assertThat(limited.userInfo(limited.signIn(email, "scope", "openid groups")))
                .containsOnlyKeys("sub");
    }

    @Test
    void anApiKeepsAScopeOfItsOwnThatIsNamedGroups() {
        String api = "https://directory.example";
        app.manage().post("/resources", "uri", api, "scopes", List.of("groups")).expect(201);
        BiFunction<RelyingParty, String, String> machineScope = (client, resource) -> client.raw()
                .form("/token", "grant_type", "client_credentials", "scope", "groups", "resource", resource)
                .expect(200)
                .text("scope");
        List<String> grants = List.of("client_credentials");

        assertThat(machineScope.apply(app.createClient("grant_types", grants, "scope", "groups"), api))
                .isEqualTo("groups");
        assertThat(machineScope.apply(app.createClient("grant_types", grants), null))
                .isNull();
        assertThat(new Surfer()
                        .open(app.createClient("scope", "openid roles")
                                .authorizeUrl("scope", "openid groups", "resource", api))
                        .result())
                .containsEntry("error", "invalid_scope");
    }

    @Test
    void aUserWithoutAUsernameHasAPreferredOneThatRevealsNothing() {
        RelyingParty client = app.createClient();
        OIDCTokens tokens = client.signIn(email, "scope", "openid profile");

        assertThat(client.userInfo(tokens)).containsEntry("preferred_username", user.text("id"));
        assertThat(client.userInfo(client.signIn(email))).containsOnlyKeys("sub");
        app.manage().patch("/users/" + user.text("id"), "username", "ada").expect(200);
        assertThat(client.userInfo(tokens)).containsEntry("preferred_username", "ada");
    }
}
