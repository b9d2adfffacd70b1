package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fixtures;
import dev.latchkey.support.Http;
import dev.latchkey.support.Route;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tries every management route that the OpenAPI document lists, so a new route is covered as soon as it exists. */
@QuarkusTest
class RouteWalkTest extends ServerTest {
    private TestApp app;
    private Device user;
    private Map<String, String> ids;
    private List<Route> routes;

    @BeforeEach
    void makeOneOfEverything() {
        app = newApp();
        user = app.signUp();
        ids = Fixtures.oneOfEverything(app, user);
        routes = Route.all(TestServer.url).stream()
                .filter(route -> route.path().startsWith("/v1/"))
                .toList();
        assertThat(routes).hasSizeGreaterThan(20);
    }

    private void expectAll(Stream<Route> some, Http caller, int status) {
        assertThat(some)
                .isNotEmpty()
                .allSatisfy(route -> assertThat(route.call(caller, ids).status())
                        .as("%s", route)
                        .isEqualTo(status));
    }

    private static Http server() {
        return Http.to(TestServer.url);
    }

    /** Any one of them opens it. */
    private static List<String> scopesOf(Route route) {
        return route.operation()
                .path("security")
                .valueStream()
                .flatMap(one -> one.path("manager").valueStream())
                .map(JsonNode::asText)
                .toList();
    }

    @Test
    void noTokenOpensNothing() {
        expectAll(routes.stream(), server(), 401);
    }

    @Test
    void theTokensOfAnAppOpenNothing() {
        expectAll(routes.stream(), server().bearer(user.accessToken()), 401);
        expectAll(routes.stream(), server().bearer(app.machineToken().text("access_token")), 401);
    }

    @Test
    void anotherTenantFindsNothing() {
        Tenant other = newTenant();
        Http stranger = server().bearer(other.owner().accessToken());
        expectAll(routes.stream().filter(route -> route.path().contains("{")), stranger, 404);

        // Routes without an id act on the caller's own Account, and must show nothing of the first.
        assertThat(routes.stream()
                        .filter(route ->
                                route.method().equals("GET") && !route.path().contains("{")))
                .isNotEmpty()
                .allSatisfy(route ->
                        assertThat(route.call(stranger, ids).expect(200).body()).doesNotContain(ids.values()));
    }

    @Test
    void anotherTenantsIdsAreNotFoundUnderOnesOwnApp() {
        TestApp own = newApp();
        Map<String, String> mixed = new HashMap<>(ids);
        mixed.put("app", own.id());
        Http stranger = server().bearer(own.tenant().owner().accessToken());

        assertThat(routes.stream()
                        .filter(route -> route.path().matches("/v1/apps/\\{app}/.*\\{.*")
                                && !route.method().equals("PUT")))
                .isNotEmpty()
                .allSatisfy(route -> assertThat(route.call(stranger, mixed).status())
                        .as("%s", route)
                        .isEqualTo(404));
    }

    @Test
    void nobodyReachesThePlatformApp() {
        ids.put("app", "platform");
        ids.put("user", app.tenant().owner().userId());
        expectAll(
                routes.stream().filter(route -> route.path().contains("{app}")),
                server().bearer(app.tenant().owner().accessToken()),
                404);
    }

    @Test
    void credentialsWithEveryScopeButTheRoutesOwnAreRefused() {
        routes.stream().collect(Collectors.groupingBy(RouteWalkTest::scopesOf)).forEach((own, group) -> {
            List<String> others = ManagementScope.ALL.names().stream()
                    .filter(name -> !own.contains(name))
                    .toList();
            expectAll(
                    group.stream(),
                    server().bearer(app.tenant().tokenOf(app.tenant().createCredential(others, null))),
                    403);
        });
    }

    @Test
    void aReadScopeOpensItsOwnRoutesAndChangesNothing() {
        for (Route route : routes) {
            scopesOf(route).stream().filter(scope -> scope.endsWith(":read")).forEach(scope -> {
                assertThat(route.method()).as("%s", route).isEqualTo("GET");
                route.call(
                                server().bearer(app.tenant()
                                        .tokenOf(app.tenant().createCredential(List.of(scope), null))),
                                ids)
                        .expect(200);
            });
        }
    }

    @Test
    void credentialsLimitedToAnotherAppFindNothing() {
        Tenant tenant = app.tenant();
        String token = tenant.tokenOf(tenant.createCredential(
                ManagementScope.ALL.names(), List.of(tenant.createApp().id())));
        expectAll(routes.stream().filter(route -> route.path().contains("{app}")), server().bearer(token), 404);
    }

    @Test
    void theRoutesOfASignedInUserNeedThatAppsAccessToken() {
        List<Route> own = Route.all(TestServer.url).stream()
                .filter(route -> route.path().startsWith("/apps/{app}/v1/me"))
                .toList();
        expectAll(own.stream(), server(), 401);
        expectAll(own.stream(), server().bearer(app.tenant().owner().accessToken()), 401);
        expectAll(own.stream(), server().bearer(app.machineToken().text("access_token")), 401);
    }
}
