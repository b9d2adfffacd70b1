package dev.latchkey.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RedirectUrisTest extends ServerTest {
    private static final List<String> REAL = List.of(
            "myapp://",
            "myapp:///",
            "myapp:/cb",
            "myapp://?from=web",
            "myapp://oauth_callback",
            "exp://192.168.1.2:8081/--/cb",
            "exp+notes://expo-development-client/?url=http%3A%2F%2F10.0.0.2",
            "exp://exp.host/@ada/notes",
            "com.example.app:/oauth",
            "com.example.app:oauth2redirect",
            "com.example.app://",
            "msauth://com.example.app/1wIqXSqBj7w%2Bh11ZifsnqwgyKrY%3D",
            "msauth.com.example.App://auth",
            "ms-appx-web://Microsoft.AAD.BrokerPlugin/S-1-15-2",
            "vscode://vscode.github-authentication/did-authenticate",
            "cursor://anysphere.cursor-retrieval/oauth/user-notes/callback",
            "chrome-extension://abcdefghijklmnopabcdefghijklmnop/cb.html",
            "https://my_app.example.com:8443/cb",
            "https://app.example.com/cb?x={y}|z",
            "http://notes_web.localhost:3000/cb");

    @Test
    void whatRealClientsRegisterIsMatchedExactlyAndRedirectedTo() {
        TestApp app = newApp("dynamic_registration", true);
        String email = app.createUser().text("email");
        assertThat(app.http()
                        .post("/oauth2/register", "redirect_uris", REAL)
                        .expect(201)
                        .json()
                        .get("redirect_uris"))
                .map(JsonNode::asText)
                .isEqualTo(REAL);
        RelyingParty client = app.createClient("redirect_uris", REAL, "post_logout_redirect_uris", REAL);
        Surfer browser = new Surfer();
        browser.open(app.issuer() + "/sign-in").signIn(email);
        Http signedIn = app.http().with("Cookie", String.join("; ", browser.cookies()));

        for (String uri : REAL) {
            String start = uri + (uri.contains("?") ? "&" : "?");
            String location =
                    signedIn.get(client.authorizeUrl("redirect_uri", uri)).header("Location");
            assertThat(location).startsWith(start + "code=");
            client.raw()
                    .form("/token", "grant_type", "authorization_code", "redirect_uri", uri, "code", codeIn(location))
                    .expect(200);
            signedIn.get(client.authorizeUrl("redirect_uri", uri + "x")).expect(400);
            assertThat(app.http()
                            .get(client.logoutUrl(
                                    "client_id", client.id(), "post_logout_redirect_uri", uri, "state", "s"))
                            .header("Location"))
                    .isEqualTo(start + "state=s");
        }
    }

    @Test
    void lettersBeyondAsciiMatchAsRegisteredAndAreShownInPunycode() {
        TestApp app = newApp();
        String uri = "https://bücher.example/café";
        RelyingParty client = app.createClient("redirect_uris", List.of(uri), "first_party", false);

        Surfer.Tab consent = new Surfer()
                .open(client.authorizeUrl("redirect_uri", uri))
                .signIn(app.createUser().text("email"));

        assertThat(consent.text()).contains("xn--bcher-kva.example");
        String location = consent.press("Allow").url();
        assertThat(location).startsWith("https://b%C3%BCcher.example/caf%C3%A9?code=");
        client.raw()
                .form("/token", "grant_type", "authorization_code", "redirect_uri", uri, "code", codeIn(location))
                .expect(200);
    }

    @Test
    void theirOriginsMayCallTheTokenEndpoint() {
        TestApp app = newApp();
        app.createClient("redirect_uris", REAL);
        Function<String, String> allowed = origin ->
                app.http().with("Origin", origin).form("/oauth2/token").header("Access-Control-Allow-Origin");

        assertThat(List.of("https://my_app.example.com:8443", "chrome-extension://abcdefghijklmnopabcdefghijklmnop"))
                .allSatisfy(origin -> assertThat(allowed.apply(origin)).isEqualTo(origin));
        assertThat(Stream.of("https://my_app.example.com", "chrome-extension://other", "null")
                        .map(allowed))
                .containsOnlyNulls();
    }

    @Test
    void whatRunsCodeOrLeadsNowhereIsRefused() {
        TestApp app = newApp("dynamic_registration", true);
        for (String uri : List.of(
                "javascript:alert",
                "JavaScript://%0Aalert(1)",
                "javascript://",
                " javascript:/x",
                "java\tscript:alert",
                "data:text/html",
                "vbscript:x",
                "file:///etc/hosts",
                "blob:x",
                "about:blank",
                "view-source:https://a.example",
                "mailto:ada@example.com",
                "urn:ietf:wg:oauth:2.0:oob",
                "localhost:3000/cb",
                "my_app://cb",
                "https://",
                "https:cb",
                "https:///cb",
                "https://a_b.example:70000/",
                "https://a_b.example@evil.example/",
                "https://a.example%2F.b_c.example/",
                "https://a.example\uFF0F.b.example/",
                "myapp://#x")) {
            for (String list : List.of("redirect_uris", "post_logout_redirect_uris")) {
                assertThat(app.manage().post("/clients", list, List.of(uri)).status())
                        .as(uri)
                        .isEqualTo(400);
            }
        }
        app.http()
                .post("/oauth2/register", "redirect_uris", List.of("http://my_app.example.com/cb"))
                .expectOAuthError(400, "invalid_redirect_uri");
    }

    private static String codeIn(String location) {
        return location.replaceFirst(".*[?&]code=([^&]+).*", "$1");
    }
}
