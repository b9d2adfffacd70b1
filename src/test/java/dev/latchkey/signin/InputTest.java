package dev.latchkey.signin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Pages;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class InputTest extends ServerTest {
    @Test
    void anAddressInCapitalsIsTheSameAddress() {
        TestApp app = newApp();
        String id = app.createUser("email", " IRIS.SMITH@EXAMPLE.COM\u00A0").text("id");
        String other = app.createUser().text("id");

        assertThat(app.signIn("Iris.Smith@example.com").userId()).isEqualTo(id);
        app.manage().post("/users", "email", "iris.smith@example.com").expectProblem(409, "email_taken");
        app.manage().patch("/users/" + other, "email", "IRIS.smith@Example.com").expectProblem(409, "email_taken");
        assertThat(app.manage()
                        .patch("/users/" + id, "email", "IRIS.SMITH@example.com")
                        .text("email_verified"))
                .isEqualTo("true");
    }

    @Test
    void anAddressWithAnAccentWorksInTheApiInMailAndOnPages() {
        TestApp app = newApp();
        app.startSignUp("RENE\u0301@Bücher.example", PASSWORD).expect(200);
        Mailbox.Letter mail = mailbox().next("rené@xn--bcher-kva.example");

        assertThat(Pages.follow(app.http(), mail.link()).expect(200).html().text())
                .contains("rené@bücher.example");
        assertThat(app.signIn("rené@xn--bcher-kva.example").email()).isEqualTo("rené@bücher.example");
        assertThat(app.manage().get("/users?" + Http.query("query", "RENÉ")).each("email"))
                .containsExactly("rené@bücher.example");
    }

    @Test
    void eachFaultNamesItsFieldAndCause() {
        TestApp app = newApp();
        app.api().post("/sign-up", "email", newEmail()).expectInvalid("password", "is required");
        Answer missing = app.api().post("/sign-in").expectInvalid("identifier", "is required");
        assertThat(missing.text("errors.1.field")).isEqualTo("password");
        app.startSignUp("ada", PASSWORD).expectInvalid("email", "e-mail address");
        app.startSignUp("a@example.com\nBcc: b@example.com", PASSWORD).expectInvalid("email", "line breaks");
        app.startSignUp("a\u0000@example.com", PASSWORD).expectInvalid("email", "NUL");
        app.api().post("/sign-up", "email", 7, "password", PASSWORD).expectInvalid("email", "string");
        app.api()
                .post("/sign-up", "email", newEmail(), "password", PASSWORD, "roles", List.of())
                .expectInvalid("roles", "not a field");
        app.manage().patch("", "sign_up", "maybe").expectInvalid("sign_up", "open, invite_only, closed");
        app.manage().patch("", "name", null).expectInvalid("name", "is required");
        app.manage().patch("", "session_seconds", 0).expectInvalid("session_seconds", "between 1 and");
        app.manage().patch("", "session_seconds", "soon").expectInvalid("session_seconds", "whole number");
        app.manage().patch("", "session_seconds", 1L << 40).expectInvalid("session_seconds", "range");
        app.manage()
                .patch("", "password_policy", Map.of("min_length", 3))
                .expectInvalid("password_policy.min_length", "between 8");
        app.manage()
                .patch("", "allowed_origins", List.of("https://a.example", "https://b.example/x"))
                .expectInvalid("allowed_origins[1]", "origin");
        app.manage().patch("", "allowed_origins", List.of("")).expectInvalid("allowed_origins[0]", "empty");
        app.manage().patch("", "allowed_origins", "https://a.example").expectInvalid("allowed_origins", "list");
        app.manage().post("/users", "email", newEmail(), "banned", "yes").expectInvalid("banned", "true or false");
        app.manage()
                .post("/users", "email", newEmail(), "expires_at", "tomorrow")
                .expectInvalid("expires_at", "RFC 3339");
        app.manage()
                .post("/users", "email", newEmail(), "public_metadata", List.of())
                .expectInvalid("public_metadata", "object");
        app.manage()
                .post("/users", "email", newEmail(), "public_metadata", Map.of("a", "x".repeat(16_384)))
                .expectInvalid("public_metadata", "16 KiB");
        app.manage().get("/users?limit=201").expectInvalid("limit", "between 1 and 200");
        app.manage().get("/users?cursor=nonsense").expectInvalid("cursor", "next_cursor");
        app.manage().get("/users?query=%00").expectInvalid("query", "control");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{",
                "[]",
                "null",
                "{} {}",
                "{\"email\":\"a@b.example\",\"email\":\"c@d.example\"}",
                "{\"email\":1e99999999999}"
            })
    void bodiesThatAreNotOneJsonObjectAreRefused(String body) {
        Http.to(TestServer.url)
                .send("POST", "/apps/platform/v1/sign-up", "application/json", body)
                .expectProblem(400, "malformed_request");
    }

    @Test
    void aBodyInAnotherEncodingIsReadRightOrRefused() {
        TestApp app = newApp();
        Function<Charset, Answer> rename = charset ->
                app.manage().sendBytes("PATCH", "", "application/json", "{\"name\":\"Café Noir\"}".getBytes(charset));

        rename.apply(StandardCharsets.ISO_8859_1).expectProblem(400, "malformed_request");
        for (String name : List.of("UTF-8", "UTF-16", "UTF-16BE", "UTF-16LE", "x-UTF-16LE-BOM")) {
            assertThat(rename.apply(Charset.forName(name)).text("name"))
                    .as(name)
                    .isEqualTo("Café Noir");
        }
    }

    @Test
    void sizeAndDepthHaveLimits() {
        TestApp app = newApp();
        IntFunction<String> nested = depth -> "{\"email\":\"" + newEmail() + "\",\"public_metadata\":"
                + "{\"a\":".repeat(depth - 1) + "1" + "}".repeat(depth);
        String id = app.manage()
                .send("POST", "/users", "application/json", nested.apply(32))
                .expect(201)
                .text("id");
        app.manage().patch("/users/" + id, "name", "Deep").expect(200);
        assertThat(app.manage()
                        .send("POST", "/users", "application/json", nested.apply(33))
                        .expect(400)
                        .text("detail"))
                .contains("32 levels");
        app.api().post("/sign-in", "identifier", "x".repeat(65_536)).expectProblem(413, "body_too_large");
    }

    @Test
    void aChunkedBodyHasTheSameLimit() throws Exception {
        byte[] body = ("{\"identifier\":\"" + "x".repeat(70_000) + "\"}").getBytes(UTF_8);
        HttpRequest request = HttpRequest.newBuilder(URI.create(TestServer.url + "/apps/platform/v1/sign-in"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)))
                .version(HttpClient.Version.HTTP_1_1)
                .build();
        assertThat(HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.ofString())
                        .statusCode())
                .isEqualTo(413);
    }

    @Test
    void theFrameworksOwnRefusalsAreProblemsToo() {
        Http server = Http.to(TestServer.url);
        server.get("/nowhere").expectProblem(404, "not_found");
        server.post("/apps/app_missing/v1/sign-in", "identifier", "a", "password", "b")
                .expectProblem(404, "not_found");
        server.get("/apps/NOT-AN-ID/.well-known/jwks.json").expectProblem(404, "not_found");
        assertThat(server.form("/apps/platform/oauth2/token", "a", "x".repeat(70_000))
                        .status())
                .isEqualTo(413);
        server.get("/apps/platform/v1/sign-in").expectProblem(405, "method_not_allowed");
        server.form("/apps/platform/v1/sign-in", "identifier", "a").expectProblem(415, "unsupported_media_type");
        assertThat(Pages.heading(
                        server.with("Accept", "text/html").get("/nowhere").expect(404)))
                .isNotEmpty();
    }

    @Test
    void everyReplyHasARequestIdAndIsNotCached() {
        Http server = Http.to(TestServer.url);
        Answer answer = server.get("/v1/apps").expectProblem(401, "authentication_required");
        assertThat(answer.header("X-Request-Id")).startsWith("req_");
        assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
        assertThat(server.with("X-Request-Id", "trace-12345")
                        .get("/health/live")
                        .expect(200)
                        .header("X-Request-Id"))
                .isEqualTo("trace-12345");
        assertThat(server.with("X-Request-Id", "two words here")
                        .get("/health/ready")
                        .expect(200)
                        .header("X-Request-Id"))
                .startsWith("req_");
    }
}
