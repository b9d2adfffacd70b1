package dev.latchkey.oidc.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/** The client, the user and the steps that the modules of the Basic and Form Post plans share. */
abstract class PlanSteps extends ServerTest {
    final Surfer browser = new Surfer();
    TestApp app;
    RelyingParty client;
    String email;

    abstract String responseMode();

    @BeforeEach
    void register() {
        app = newApp();
        client = app.createClient("first_party", false);
        email = app.createUser(
                        "username",
                        "ida",
                        "given_name",
                        "Ida",
                        "family_name",
                        "Berg",
                        "middle_name",
                        "M",
                        "nickname",
                        "I",
                        "profile",
                        "https://example.com/ida",
                        "picture",
                        "https://example.com/ida.png",
                        "website",
                        "https://example.com",
                        "gender",
                        "female",
                        "birthdate",
                        "1990-02-28",
                        "zoneinfo",
                        "Europe/Oslo",
                        "locale",
                        "nb-NO",
                        "phone_number",
                        "+47 555 0100",
                        "address",
                        Map.of("country", "NO"),
                        "roles",
                        List.of("admin"))
                .text("email");
    }

    Surfer.Tab open(Object... changes) {
        return browser.open(
                client.authorizeUrl(Stream.concat(Stream.of("response_mode", responseMode()), Arrays.stream(changes))
                        .toArray()));
    }

    Surfer.Tab signInAndAllow(Object... changes) {
        return delivered(open(changes).signIn(email).press("Allow"));
    }

    Surfer.Tab delivered(Surfer.Tab tab) {
        assertThat(tab.answer() != null)
                .as("a form rather than a redirect")
                .isEqualTo("form_post".equals(responseMode()));
        return tab;
    }

    IDTokenClaimsSet complete(Surfer.Tab tab) {
        return client.validate(client.exchange(delivered(tab)));
    }

    void expectError(Surfer.Tab tab, String error, String state) {
        Map<String, String> result = delivered(tab).result();
        assertThat(result)
                .containsOnlyKeys("error", "error_description", "state", "iss")
                .containsEntry("error", error)
                .containsEntry("state", state);
        assertThat(result.get("error_description")).matches("[ !#-\\[\\]-~]+");
    }

    void expectUserInfo(String scope, List<String> claims) {
        OIDCTokens tokens = client.exchange(signInAndAllow("scope", scope));
        assertThat(client.userInfo(tokens))
                .containsOnlyKeys(
                        Stream.concat(Stream.of("sub"), claims.stream()).toList())
                .doesNotContainValue(null);
        assertThat(client.validate(tokens).toJSONObject()).doesNotContainKeys("email", "name", "roles");
    }

    void expectSameSignIn(Object... changes) {
        IDTokenClaimsSet first = complete(signInAndAllow());
        TestClock.advance(Duration.ofSeconds(2));
        IDTokenClaimsSet second = complete(open(changes));
        assertThat(second.getSubject()).isEqualTo(first.getSubject());
        assertThat(second.getAuthenticationTime()).isNotNull().isEqualTo(first.getAuthenticationTime());
    }

    void expectNewSignIn(Object... changes) {
        IDTokenClaimsSet first = complete(signInAndAllow());
        TestClock.advance(Duration.ofSeconds(2));
        assertThat(complete(open(changes).signIn(email)).getAuthenticationTime())
                .isAfter(first.getAuthenticationTime());
    }

    String requestObject() {
        return new PlainJWT(new JWTClaimsSet.Builder()
                        .claim("state", "inner")
                        .claim("response_mode", responseMode())
                        .claim("redirect_uri", RelyingParty.CALLBACK)
                        .build())
                .serialize();
    }
}
