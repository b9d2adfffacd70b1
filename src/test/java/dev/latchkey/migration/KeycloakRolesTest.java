package dev.latchkey.migration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class KeycloakRolesTest extends ServerTest {
    private static final String REALM = """
            "groups":[{"name":"staff","realmRoles":["employee"],"subGroups":[{"name":"ops","path":"/staff/ops","clientRoles":{"web":["deploy"]}}]},
              {"name":"board","realmRoles":["owner"]}],
            "roles":{"realm":[
              {"name":"default-roles-acme","composites":{"realm":["offline_access","member"],"client":{"account":["view-profile"]}}},
              {"name":"editor","composites":{"realm":["reader"]}},{"name":"reader","composites":{"realm":["editor"]}}],
              "client":{"web":[{"name":"deploy","composites":{"realm":["on-call"],"client":{"web":["logs"]}}}]}}""";
    private static final String USERS = """
            "users":[{"username":"zoe","email":"zoe@example.com","realmRoles":["default-roles-acme","editor"],"groups":["/staff/ops"]}]""";
    private static final String NAME = "\"realm\":\"acme\"";

    private Moved moved;

    @BeforeEach
    void createApp() {
        moved = new Moved(newApp());
    }

    @Test
    void aGroupGrantsItsRoles() {
        moved.app().importText("""
                {"realm":"r","groups":[{"name":"ops","path":"/ops","realmRoles":["admin"]}],"users":[{"username":"ada","email":"ada@example.com","credentials":[],"groups":["/ops"]}]}""");

        moved.expect("ada@example.com", "roles/0", "admin");
    }

    @Test
    void rolesComeThroughParentsCompositesAndClientsInAnyOrderOfFilesAndFields() {
        for (List<String> files : List.of(
                List.of(object(NAME, REALM, USERS)),
                List.of(object(USERS, REALM, NAME)),
                List.of("[" + object(NAME, USERS) + "," + object(NAME, REALM) + "]"),
                List.of(object(NAME, REALM), object(NAME, USERS)),
                List.of(object(NAME, USERS), object(NAME, REALM)))) {
            files.forEach(file ->
                    assertThat(moved.app().importText(file).text("errors")).isEqualTo("[]"));

            assertThat(roles())
                    .as(files.toString())
                    .containsExactlyInAnyOrder("editor", "reader", "member", "employee", "on-call");
            assertThat(moved.users().get(Moved.ZOE).at("/private_metadata/clientRoles"))
                    .hasToString("{\"web\":[\"deploy\",\"logs\"]}");
            moved = new Moved(moved.app().tenant().createApp());
        }
    }

    @Test
    void noDryRunOtherRealmOrOtherAppGrantsAnything() {
        TestApp app = moved.app();
        TestApp other = app.tenant().createApp();
        Runnable strangers = () -> {
            app.importText(object(NAME, REALM), "dry_run", true);
            app.importText(object(NAME.replace("acme", "other"), REALM));
            other.importText(object(NAME, REALM));
        };
        strangers.run();

        assertThat(app.importText(object(NAME, USERS)).text("warnings")).contains("only their direct roles");
        strangers.run();

        assertThat(roles()).containsExactly("editor");
    }

    @Test
    void aRoleThatWasTakenAwayMeanwhileStaysAway() {
        TestApp app = moved.app();
        app.importText(object(NAME, USERS));
        app.manage()
                .patch("/users/" + app.manage().get("/users").text("data.0.id"), "roles", List.of())
                .expect(200);

        app.importText(object(NAME, REALM));

        assertThat(roles()).containsExactlyInAnyOrder("member", "employee", "on-call");
    }

    @Test
    void whatCannotBeGrantedIsNamed() {
        String users = USERS.replace("/staff/ops", "/gone").replace("editor", "x".repeat(65));

        assertThat(moved.app().importText(object(NAME, REALM, users)).text("warnings"))
                .contains("no group /gone", "left out: xxx");
    }

    private List<String> roles() {
        return moved.users()
                .get(Moved.ZOE)
                .get("roles")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    private static String object(String... fields) {
        return "{" + String.join(",", fields) + "}";
    }
}
