package dev.latchkey.process;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.latchkey.model.net.Urls;
import dev.latchkey.support.BadInput;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fixtures;
import dev.latchkey.support.Http;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Route;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every route of the OpenAPI document, with the right credentials and the wrong input, on a small heap. */
class BadInputIT {
    private static final long SEED = Long.getLong("seed", 5);
    private static final int TRIES_PER_ROUTE = Integer.getInteger("tries", 25);

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final List<String> failures = new ArrayList<>();
    private final Set<Integer> statuses = new TreeSet<>();

    @Test
    void nothingGetsA5xxAndAFloodOfPasswordsIsShed(@TempDir Path folder) throws Exception {
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(
                                folder,
                                "SMTP_URL",
                                mailbox.url(),
                                "RATE_LIMIT_SCALE",
                                10_000,
                                "OUTBOUND_ALLOW",
                                "127.0.0.1")
                        .javaOptions("-Xmx256m")
                        .start()) {
            JsonNode document = Http.to(server.url()).get("/openapi.json").json();
            Tenant tenant = Tenant.signUp(server.url(), mailbox);
            for (Route route : Route.all(server.url())) {
                // A route may have deleted or changed anything, so each starts afresh.
                attack(
                        server,
                        document,
                        route,
                        (route.path().equals("/v1/account") ? Tenant.signUp(server.url(), mailbox) : tenant)
                                .createApp());
            }
            assertThat(failures).isEmpty();
            assertThat(statuses).contains(200, 201, 204, 400, 401, 404, 413);
            assertThat(server.errors()).isEmpty();

            server.close();
            server.set("PASSWORD_HASH", "m=19456,t=5,p=1").start();
            flood(tenant.createApp(), Tenant.signUp(server.url(), mailbox).createApp());
        }
    }

    private void attack(Server server, JsonNode document, Route route, TestApp app) {
        Device user = app.signIn(app.createUser().text("email"));
        Map<String, String> known = new HashMap<>(
                route.path().matches(".*\\{(?!app}).*")
                        ? Fixtures.oneOfEverything(app, user)
                        : Map.of("app", app.id()));
        known.putAll(Map.of(
                "email",
                user.email(),
                "identifier",
                user.email(),
                "password",
                ServerTest.PASSWORD,
                "current_password",
                ServerTest.PASSWORD,
                "refresh_token",
                user.refreshToken(),
                "token",
                user.accessToken(),
                "grant_type",
                "refresh_token",
                "client_id",
                app.clientId(),
                "client_secret",
                app.clientSecret(),
                "user_id",
                user.userId()));
        String bearer = route.path().startsWith("/v1/") ? app.tenant().owner().accessToken() : user.accessToken();
        BadInput bad = new BadInput(SEED + route.toString().hashCode(), document, known);
        Map.Entry<String, JsonNode> content = route.operation()
                .at("/requestBody/content")
                .propertyStream()
                .findFirst()
                .orElse(Map.entry("application/json", MissingNode.getInstance()));

        for (String body : BadInput.bodies()) {
            send(route, server.url() + route.filled(known), bearer, content.getKey(), body);
        }
        for (int i = 0; i < TRIES_PER_ROUTE; i++) {
            Map<String, String> ids = new HashMap<>(known);
            ids.replaceAll((name, id) -> bad.oneIn(12) ? Urls.encode(bad.text()) : id);
            String query = route.operation()
                    .path("parameters")
                    .valueStream()
                    .filter(parameter -> parameter.get("in").asText().equals("query") && bad.oneIn(2))
                    .map(parameter -> parameter.get("name").asText())
                    .map(name -> name + "=" + Urls.encode(bad.parameter(name)))
                    .collect(joining("&", "?", ""));
            JsonNode schema = content.getValue().path("schema");
            send(
                    route,
                    server.url() + route.filled(ids) + query,
                    bad.oneIn(20) ? Urls.encode(bad.text()) : bearer,
                    bad.oneIn(15) ? Urls.encode(bad.text()) : content.getKey(),
                    content.getKey().contains("form") ? bad.form(schema) : bad.json(schema));
        }
    }

    private void send(Route route, String url, String bearer, String type, String body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url))
                .timeout(Duration.ofSeconds(30))
                .header("Authorization", "Bearer " + bearer)
                .header("Content-Type", type)
                .method(route.method(), HttpRequest.BodyPublishers.ofString(body))
                .build();
        int status;
        try {
            status = client.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                    .join()
                    .statusCode();
        } catch (CompletionException e) {
            // A server may hang up on a request that is far too large, but must not leave one waiting.
            status = e.getCause() instanceof HttpTimeoutException ? 504 : 0;
        }
        statuses.add(status);
        if (status >= 500) {
            failures.add(status + " " + StringUtils.abbreviate(route.method() + " " + url, 200) + " "
                    + StringUtils.abbreviate(type, 50) + " " + StringUtils.abbreviate(body, 300));
        }
    }

    private void flood(TestApp app, TestApp neighbour) {
        String email = neighbour.createUser().text("email");
        List<CompletableFuture<HttpResponse<Void>>> guesses = IntStream.range(0, 600)
                .mapToObj(i -> client.sendAsync(
                        HttpRequest.newBuilder(URI.create(app.issuer() + "/v1/sign-in"))
                                .header("Content-Type", "application/json")
                                .POST(HttpRequest.BodyPublishers.ofString(
                                        "{\"identifier\":\"u" + i + "\",\"password\":\"guess\"}"))
                                .build(),
                        HttpResponse.BodyHandlers.discarding()))
                .toList();
        do {
            app.machineToken().expect(200);
            neighbour.signIn(email);
        } while (!guesses.stream().allMatch(CompletableFuture::isDone));
        Map<Integer, List<HttpResponse<Void>>> byStatus =
                guesses.stream().map(CompletableFuture::join).collect(Collectors.groupingBy(HttpResponse::statusCode));
        assertThat(byStatus).containsOnlyKeys(401, 503);
        assertThat(byStatus.get(503))
                .allMatch(shed -> shed.headers().firstValue("Retry-After").isPresent());
        app.signIn(app.createUser().text("email"));
    }
}
