package dev.latchkey.management;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Device;
import dev.latchkey.support.Fixtures;
import dev.latchkey.support.Http;
import dev.latchkey.support.Route;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class QueryParametersTest extends ServerTest {
    @Test
    void everyRouteRefusesAnUnknownParameterAndTakesThoseThatItDocuments() {
        TestApp app = newApp();
        Device user = app.signUp();
        Map<String, String> ids = Fixtures.oneOfEverything(app, user);
        Http server = Http.to(TestServer.url);
        List<Route> routes = Route.all(TestServer.url).stream()
                .filter(route -> route.path().matches("(/v1|/apps/\\{app}/v1/me)(/.*)?"))
                .toList();

        assertThat(routes).hasSizeGreaterThan(100).allSatisfy(route -> {
            Http caller =
                    server.bearer((route.path().startsWith("/v1") ? app.tenant().owner() : user).accessToken());
            String documented = route.operation()
                    .path("parameters")
                    .valueStream()
                    .filter(parameter -> parameter.path("in").asText().equals("query"))
                    .map(parameter -> parameter.path("name").asText() + "=1&")
                    .collect(joining());
            new Route(route.method(), route.path() + "?_=1&" + documented + "colour=red", route.operation())
                    .call(caller, ids)
                    .expectInvalid("colour", "is not");
        });
    }

    @Test
    void whatCannotMisleadIsLetThrough() {
        TestApp app = newApp();
        app.manage().get("/users?_=1700000000&_t&limit=&cursor=&query=&").expect(200);
        app.manage().get("/providers?limit=100").expect(200);
        Http.to(TestServer.url).get("/v1/apps?colour=red").expect(401);

        Http.to(app.issuer())
                .get("/.well-known/openid-configuration?colour=red")
                .expect(200);
        Http.to(app.issuer())
                .basic(app.clientId(), app.clientSecret())
                .form("/oauth2/token?colour=red", "grant_type", "client_credentials")
                .expect(200);
    }

    @Test
    void aSemicolonDoesNotCutAFilterShort() {
        TestApp app = newApp();
        String id = app.createUser("external_id", "a;b").text("id");
        assertThat(app.manage().get("/users?external_id=a%3Bb").each("id")).containsExactly(id);
        app.manage().get("/users?external_id=a;").expectProblem(400, "malformed_request");
    }
}
