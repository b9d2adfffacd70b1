package dev.latchkey.oidc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.RawHttp;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Requests as browsers really send them, and those that cannot be served. */
@QuarkusTest
class RawRequestsTest extends ServerTest {
    private static final String HOST = "Host: localhost";
    private static final String UNESCAPED = "{\"w\":\"\"}|^[]\\`<>é€😀";

    @Test
    void stateComesBackAsTheBrowserSentIt() {
        String url = newApp().createClient().authorizeUrl("prompt", "none", "state", null) + "&state=";
        Random random = new Random(12);
        int[] alphabet = (UNESCAPED + "%;=?/'~xyz").codePoints().toArray();
        Stream<String> mixed = Stream.generate(() -> new String(
                        random.ints(8, 0, alphabet.length)
                                .map(at -> alphabet[at])
                                .toArray(),
                        0,
                        8))
                .limit(40);

        Stream.concat(Stream.of("{\"w\":\"\"}", UNESCAPED, "100%", "%z", "%4", "à\u00a0…"), mixed)
                .forEach(state -> {
                    RawHttp reply = RawHttp.get(url + state);
                    assertThat(reply.status()).as(state).isEqualTo(303);
                    assertThat(StandIn.parameters(
                                    URI.create(reply.header("Location")).getRawQuery()))
                            .containsEntry("state", state);
                });
    }

    @Test
    void everyKindOfRouteTakesThem() {
        TestApp app = newApp();
        String id = app.createUser("given_name", "Zoé{|}%").text("id");
        String bearer = "Authorization: Bearer " + app.tenant().owner().accessToken();

        assertThat(RawHttp.get(app.manage().base() + "/users?query=Zoé{|}%", bearer)
                        .body())
                .contains(id);
        for (String url : List.of(
                app.issuer() + "/sign-in",
                app.issuer() + "/latchkey.js",
                app.issuer() + "/.well-known/jwks.json",
                TestServer.url + "/health/ready",
                TestServer.url + "/v1/apps")) {
            assertThat(RawHttp.get(url + "?_x=%" + UNESCAPED, bearer).status())
                    .as(url)
                    .isEqualTo(200);
        }
        assertThat(RawHttp.get(app.issuer() + "/oauth2/logout?_x=%" + UNESCAPED).status())
                .isEqualTo(200);
    }

    @Test
    void noRefusalIsBlankOrUndated() {
        String app = "/apps/" + newApp().id();
        record Case(int status, String line, String... headers) {}
        List<Case> cases = List.of(
                new Case(404, "GET /nothing/{here}%/é HTTP/1.1", HOST),
                new Case(404, "GET /assets/none.css HTTP/1.1", HOST),
                new Case(404, "GET /health/none HTTP/1.1", HOST),
                new Case(404, "GET /q/none HTTP/1.1", HOST),
                new Case(404, "GET nothing{} HTTP/1.1", HOST),
                new Case(404, "OPTIONS * HTTP/1.1", HOST),
                new Case(405, "GET " + app + "/v1/sign-in HTTP/1.1", HOST),
                new Case(405, "BREW " + app + "/sign-in HTTP/1.1", HOST),
                new Case(406, "GET " + app + "/.well-known/openid-configuration HTTP/1.1", HOST, "Accept: image/png"),
                new Case(413, "POST " + app + "/v1/sign-in HTTP/1.1", HOST, "Content-Length: 9000000000"),
                new Case(415, "POST " + app + "/v1/sign-in HTTP/1.1", HOST, "Content-Type: text/xml"),
                new Case(415, "POST " + app + "/v1/sign-in HTTP/1.1", HOST, "Content-Type: ;;"),
                new Case(414, "GET /?" + "a".repeat(33_000) + " HTTP/1.1", HOST),
                new Case(431, "GET / HTTP/1.1", HOST, "Cookie: a=" + "a".repeat(50_000)),
                new Case(400, "GET / HTTP/1.1"),
                new Case(400, "GET / HTTP/1.1", "Host: a b:c"),
                new Case(400, "GET /a b HTTP/1.1", HOST),
                new Case(400, "GET / HTTP/1.1", HOST, "Bad Name: 1"),
                new Case(400, "POST / HTTP/1.1", HOST, "Content-Length: many"));

        assertSoftly(softly -> cases.forEach(refused -> {
            RawHttp reply = RawHttp.send(TestServer.url, refused.line(), refused.headers());
            String name = "%.60s %.60s".formatted(refused.line(), List.of(refused.headers()));
            softly.assertThat(reply.status()).as(name).isEqualTo(refused.status());
            softly.assertThat(reply.body()).as(name).containsAnyOf("\"detail\"", "\"error_description\"");
            softly.assertThat(reply.header("Date")).as(name).isNotNull();
        }));
    }

    @Test
    void aFormInChunksThatIsTooLargeIsToldSo() {
        String app = "/apps/" + newApp().id();
        String chunk = "\r\n" + Integer.toHexString(140_000) + "\r\n" + "a".repeat(140_000) + "\r\n0";
        for (String path : List.of("/oauth2/token", "/sign-in")) {
            RawHttp reply = RawHttp.send(
                    TestServer.url, "POST " + app + path + " HTTP/1.1", HOST, "Transfer-Encoding: chunked", chunk);
            assertThat(reply.status()).isEqualTo(413);
            assertThat(reply.body()).contains("64 KiB");
        }
    }

    @Test
    void http2HasTheSameLimits() throws Exception {
        HttpClient client = HttpClient.newHttpClient();
        Function<String, HttpRequest.Builder> to =
                query -> HttpRequest.newBuilder(URI.create(TestServer.url + "/health/live?" + query));
        client.send(to.apply("").build(), HttpResponse.BodyHandlers.discarding());

        for (Map.Entry<Integer, HttpRequest.Builder> expected : Map.of(
                        200, to.apply("a".repeat(20_000)),
                        414, to.apply("a".repeat(33_000)),
                        431, to.apply("").header("X-Long", "a".repeat(50_000)))
                .entrySet()) {
            HttpResponse<String> reply = client.send(expected.getValue().build(), HttpResponse.BodyHandlers.ofString());
            assertThat(reply.version()).isEqualTo(HttpClient.Version.HTTP_2);
            assertThat(reply.statusCode()).isEqualTo(expected.getKey());
            assertThat(reply.body()).isNotBlank();
            assertThat(reply.headers().allValues("Date")).hasSize(1);
        }
    }

    @Test
    void everyReplyHasOneDate() {
        TestApp app = newApp();
        Instant before = Instant.now().minusSeconds(1);
        Http preflight = app.http().with("Origin", "https://a.example").with("Access-Control-Request-Method", "POST");

        for (Answer reply : List.of(
                app.machineToken(),
                app.http().get("/oauth2/userinfo"),
                app.http().get("/account"),
                app.http().get("/sign-in"),
                app.manage().get(""),
                preflight.send("OPTIONS", "/oauth2/token", null, null),
                Http.to(TestServer.url).get("/assets/pages.js").expect(200),
                Http.to(TestServer.url).get("/health/ready"))) {
            assertThat(reply.headers("Date"))
                    .map(date -> ZonedDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME)
                            .toInstant())
                    .hasSize(1)
                    .allSatisfy(date -> assertThat(date).isBetween(before, Instant.now()));
        }
    }
}
