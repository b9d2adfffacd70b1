package dev.latchkey.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.config.Environment;
import dev.latchkey.config.PublicUrl;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.text.InvalidValue;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** One App of a running server, reached through the management API. */
final class RemoteApp {
    private final java.net.http.HttpClient http = java.net.http.HttpClient.newBuilder()
            .version(java.net.http.HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();
    private final String server;
    private final String app;
    private final String token;

    RemoteApp(Arguments arguments, Environment environment) {
        try {
            server = new PublicUrl(Optional.ofNullable(arguments.options().remove("url"))
                            .or(() -> environment.get("PUBLIC_URL", text -> text))
                            .orElseGet(() -> "http://localhost:"
                                    + environment.get("PORT", text -> text).orElse("8080")))
                    .value();
            app = new AppId(arguments
                            .take("app", environment)
                            .orElseThrow(() -> new StartFailure("Name the App with --app app_…")))
                    .value();
        } catch (InvalidValue invalid) {
            throw new StartFailure("--url or --app " + invalid.reason() + ".");
        }
        Optional<String> id = arguments.take("client_id", environment);
        Optional<String> secret = arguments.take("client_secret", environment);
        token = arguments
                .take("token", environment)
                .or(() -> id.flatMap(client -> secret.map(its -> tokenOf(client, its))))
                .filter(text -> text.matches("[!-~]+"))
                .orElseThrow(
                        () -> new StartFailure(
                                "Set LATCHKEY_CLIENT_ID and LATCHKEY_CLIENT_SECRET to credentials from the dashboard, or LATCHKEY_TOKEN to an access token."));
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(server + "/v1/apps/" + app + path))
                .header("Authorization", "Bearer " + token);
    }

    JsonNode json(HttpRequest.Builder request) {
        try (InputStream body = send(request)) {
            return Json.MAPPER.readTree(body);
        } catch (IOException e) {
            throw new StartFailure("Cannot read the reply of " + server, e);
        }
    }

    /** The body of a call that must succeed. */
    InputStream send(HttpRequest.Builder request) {
        try {
            HttpResponse<InputStream> reply = http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
            if (reply.statusCode() >= 300) {
                throw new StartFailure(server + " answered " + reply.statusCode() + ": " + causeIn(reply.body()));
            }
            return reply.body();
        } catch (ConnectException e) {
            throw new StartFailure("Cannot reach " + server + ", so start the server or give --url.");
        } catch (IOException | InterruptedException e) {
            throw new StartFailure("The call to " + server + " broke off", e);
        }
    }

    private String tokenOf(String client, String secret) {
        String form =
                Urls.query(Map.of("grant_type", "client_credentials", "client_id", client, "client_secret", secret));
        return json(HttpRequest.newBuilder(URI.create(server + "/apps/platform/oauth2/token"))
                        .header("Content-Type", "application/x-www-form-urlencoded")
                        .POST(HttpRequest.BodyPublishers.ofString(form)))
                .path("access_token")
                .asText();
    }

    private static String causeIn(InputStream body) {
        try (body) {
            JsonNode problem = Json.MAPPER.readTree(body);
            return problem.path("detail")
                    .asText(problem.path("error_description").asText());
        } catch (IOException notOurs) {
            return "that is not Latchkey's API.";
        }
    }
}
