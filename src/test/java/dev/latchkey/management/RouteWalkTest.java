package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fixtures;
import dev.latchkey.support.Http;
import dev.latchkey.support.Route;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tries every management route that the OpenAPI document lists, so a new route is covered as soon as it exists. */
@QuarkusTest
class RouteWalkTest extends ServerTest {
    private final Map<List<String>, Http> credentials = new HashMap<>();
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

    private Http withScopes(List<String> scopes) {
        return credentials.computeIfAbsent(
                scopes, any -> server().bearer(app.tenant().tokenOf(app.tenant().createCredential(scopes, null))));
    }

    /** With a valid body where an empty one would be refused before the ids or a second scope are looked at. */
    private static Answer call(Route route, Http caller, Map<String, String> ids) {
        Object[] body = switch (route.toString().replaceFirst(" .*(?=/[a-z])", " ")) {
            case "PUT /migration-hook" ->
                new Object[] {
                    "url",
                    "http://127.0.0.1:" + TestServer.deployment.settings().port() + "/none"
                };
            case "POST /api-keys", "PATCH /passkeys/{passkey}", "PATCH /organizations/{org}" ->
                new Object[] {"name", "Key"};
            case "POST /invitations" -> new Object[] {"email", newEmail()};
            case "PATCH /members/{user}" -> new Object[] {"role", "admin"};
            default -> null;
        };
        return body == null ? route.call(caller, ids) : caller.json(route.method(), route.filled(ids), body);
    }

    /** What is deleted goes last, and a part before its whole, so that every id is still there when it is used. */
    private static Stream<Route> deletionsLast(List<Route> some) {
        return some.stream()
                .sorted(Comparator.comparing((Route route) -> route.method().equals("DELETE"))
                        .thenComparing(route -> -route.path().split("/").length));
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
    void eachOfAnotherTenantsIdsIsNotFoundAmongOnesOwn() {
        TestApp own = newApp();
        Map<String, String> ownIds = Fixtures.oneOfEverything(own, own.signUp());
        Http stranger = server().bearer(own.tenant().owner().accessToken());
        Map<String, Integer> statuses = new HashMap<>();

        // One at a time, or the first would be refused and the others never looked at.
        ids.forEach((name, foreign) -> {
            Map<String, String> mixed = new HashMap<>(ownIds);
            mixed.put(name, foreign);
            routes.stream()
                    .filter(route -> !name.equals("app") && !route.filled(mixed).equals(route.filled(ownIds)))
                    .forEach(route -> statuses.put(
                            route + " with their " + name,
                            call(route, stranger, mixed).status()));
        });

        assertThat(statuses).hasSizeGreaterThan(50);
        assertThat(statuses.entrySet())
                .filteredOn(call -> call.getValue() != 404)
                .isEmpty();
    }

    @Test
    void whatIsOneUsersIsNotFoundByAnother() {
        Http stranger = server().bearer(app.signUp().accessToken());
        Http holder = server().bearer(user.accessToken());
        List<Route> named = Route.all(TestServer.url).stream()
                .filter(route -> route.path().matches("/apps/\\{app}/v1/me/[\\w-]+/\\{(key|org|passkey|session)}.*"))
                .toList();

        assertThat(named)
                .hasSizeGreaterThan(10)
                .allSatisfy(route -> assertThat(call(route, stranger, ids).status())
                        .as("%s", route)
                        .isEqualTo(404));
        // So the refusals were about the caller. Ending the session or leaving the organization would end this walk.
        assertThat(deletionsLast(named).filter(route -> !route.toString().matches("DELETE .*\\{(session|user)}")))
                .allSatisfy(route -> assertThat(call(route, holder, ids).status())
                        .as("%s", route)
                        .isIn(200, 201, 204, 409));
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
    void theTableOfCallersNamesEachRouteAndNoOther() {
        assertThat(Callers.routes())
                .as("the routes in %s", Callers.FILE)
                .containsExactlyInAnyOrderElementsOf(
                        routes.stream().map(Route::toString).toList());
    }

    @Test
    void allOtherScopesTogetherAreRefused() {
        assertThat(Callers.SCOPES).containsExactlyInAnyOrderElementsOf(ManagementScope.ALL.names());
        assertThat(routes)
                .allSatisfy(route -> assertThat(Callers.of(route).largestRefused())
                        .isNotEmpty()
                        .allSatisfy(scopes -> assertThat(call(route, withScopes(scopes), ids))
                                .as("%s with %s", route, scopes)
                                .extracting(Answer::status, answer -> answer.text("code"))
                                .containsExactly(403, "insufficient_scope")));
    }

    @Test
    void whatTheTableAllowsIsAdmittedAlone() {
        Http owner = server().bearer(app.tenant().owner().accessToken());
        assertThat(deletionsLast(routes)).allSatisfy(route -> {
            List<List<String>> allowed = Callers.of(route).alternatives();
            for (Http caller : allowed.isEmpty()
                    ? List.of(owner)
                    : allowed.stream().map(this::withScopes).toList()) {
                Answer answer = call(route, caller, ids);
                // The body is empty, and the fixtures are in no special state, so a change may be turned down on its
                // merits.
                assertThat(answer.status())
                        .as("%s with one of %s: %s", route, allowed, answer.body())
                        .isIn(route.method().equals("GET") ? List.of(200) : List.of(200, 201, 202, 204, 400, 409));
            }
        });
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
