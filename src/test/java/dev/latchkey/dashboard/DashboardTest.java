package dev.latchkey.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.net.Urls;
import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DashboardTest extends ServerTest {
    private TestApp app;
    private Surfer owner;

    @BeforeEach
    void signIn() {
        app = newApp();
        owner = Crawl.signIn(app.tenant());
    }

    private Surfer.Tab open(String page) {
        return owner.open(TestServer.url + "/dashboard/apps/" + app.id() + page);
    }

    private static String secretOn(Surfer.Tab page) {
        return page.answer().expect(200).html().selectFirst(".snippet code").text();
    }

    @Test
    void settingsAreSavedByTheRulesOfTheApiAndTheRestStays() {
        open("/sign-in")
                .press(
                        "Save",
                        "sign_in_methods.passkey",
                        null,
                        "sign_up",
                        "invite_only",
                        "terms.url",
                        "https://example.com/terms",
                        "terms.version",
                        "1");
        open("/settings").press("Save", "access_token_claims", "{\"a\": \"user.email\"}");
        open("/settings")
                .press(
                        "Save",
                        "access_token_claims",
                        "{\"b\": \"user.id\"}",
                        "allowed_origins",
                        "https://a.example\r\n\r\n https://b.example");
        Answer saved = app.manage().get("");
        assertThat(Stream.of(
                                "sign_in_methods.passkey",
                                "sign_in_methods.password",
                                "sign_up",
                                "terms.version",
                                "access_token_claims",
                                "allowed_origins.1")
                        .map(saved::text))
                .containsExactly("false", "true", "invite_only", "1", "{\"b\":\"user.id\"}", "https://b.example");
        Surfer.Tab refused = open("/sign-in").press("Save", "password_policy.min_length", "3", "terms.version", "2");
        assertThat(refused.answer().expect(400).html().select(".error").text())
                .isEqualTo("Shortest length must be between 8 and 128.");
        assertThat(refused.answer().html().select("[name=terms.version]").val()).isEqualTo("2");
        assertThat(open("/settings").press("Save", "access_token_claims", "{").text())
                .contains("must be valid JSON");
        open("/sign-in").press("Save", "terms.url", "", "terms.version", "");
        assertThat(app.manage().get("").text("terms")).isNull();
    }

    @Test
    void aUserIsCreatedFoundEditedBannedAndDeleted() {
        String email = newEmail();
        Surfer.Tab page = open("/users/new")
                .press(
                        "Create user",
                        "email",
                        email,
                        "email_verified",
                        "true",
                        "family_name",
                        "Žižek",
                        "password",
                        PASSWORD);
        Device user = app.signIn(email);
        assertThat(open("/users?query=" + Urls.encode("ŽIŽ")).text()).contains(email);
        assertThat(open("/users?query=nobody").text()).contains("Nobody matches");
        assertThat(open("").answer().html().select(".figures dd").eachText()).containsExactly("1", "1", "1");
        page.click("Edit").press("Save", "roles", "editor", "public_metadata", "{\"plan\": 1}");
        assertThat(user.me().get("").body()).contains("editor", "\"plan\":1", "Žižek");
        AuthenticatorApp.enroll(user);
        Surfer.Tab question = page.click("Reset factors");
        user.expectSignedIn();
        question.press("Reset");
        user.expectSignedOut();
        Device again = app.signIn(email);
        page.reload().click("End").press("End");
        again.expectSignedOut();
        Surfer.Tab banned = page.click("Ban").press("Ban");
        app.trySignIn(email, PASSWORD).expectProblem(403, "user_banned");
        banned.click("Lift the ban").press("Lift");
        new Surfer()
                .open(secretOn(page.click("Impersonate").press("Get the link")))
                .expect("Sign in as " + email);
        assertThat(page.click("Delete").press("Delete").text()).contains("Users appear here");
    }

    @Test
    void aFormChangesOnlyWhatWasEditedInIt() {
        String path = "/users/" + app.createUser("roles", List.of("admin")).text("id");
        Surfer.Tab form = open(path + "/edit");
        app.manage()
                .patch(path, "roles", List.of(), "public_metadata", Map.of("plan", "pro"))
                .expect(200);
        form.press("Save", "given_name", "Ada", "email", newEmail());
        assertThat(Stream.of("given_name", "roles", "public_metadata.plan", "email_verified")
                        .map(app.manage().get(path)::text))
                .containsExactly("Ada", "[]", "pro", "false");
    }

    @Test
    void goingLiveMovesTheHomePage() {
        open("/quickstart").press("Get the snippet").press("Add this address", "page", "notes.example/app");
        assertThat(app.manage().get("").text("home_url")).isEqualTo("https://notes.example/app");
    }

    @Test
    void secretsAreShownOnceAndWork() {
        Surfer.Tab client = open("/clients/new")
                .press("Register client", "client_name", "Job", "grant_types", "client_credentials");
        String id = app.manage().get("/clients").text("data.0.client_id");
        app.machineToken(id, secretOn(client)).expect(200);
        assertThat(open("/clients/" + id).text()).doesNotContain(secretOn(client));
        app.machineToken(id, secretOn(client.click("Replace the secret").press("Replace", "overlap", "none")))
                .expect(200);
        app.machineToken(id, secretOn(client)).expect(401);
        Surfer.Tab credential = owner.open(TestServer.url + "/dashboard/credentials/new")
                .press("Create", "name", "CI", "scopes", "users:read");
        app.tenant()
                .platform()
                .machineToken(app.tenant().api().get("/credentials").text("data.0.client_id"), secretOn(credential))
                .expect(200);
        assertThat(secretOn(open("/webhooks/new")
                        .press("Add webhook", "url", "http://127.0.0.1:1/", "events", "app.deleted")))
                .startsWith("whsec_");
    }

    @Test
    void organizationsProvidersAndKeysAreManaged() {
        String email = app.createUser().text("email");
        open("/organizations/roles").press("Add role", "name", "billing", "permissions", "invoices:read");
        Surfer.Tab team = open("/organizations/new")
                .press("Create", "name", "Team")
                .press("Add member", "email", email, "role", "billing", "directly", "true");
        assertThat(app.signIn(email).me().get("/organizations").text("data.0.permissions.0"))
                .isEqualTo("invoices:read");
        String invited = newEmail();
        Surfer.Tab question =
                team.press("Add member", "email", invited, "role", "admin").click("Revoke");
        assertThat(question.press(
                                "Revoke it",
                                "invitation",
                                question.answer().html().select("option").val())
                        .expect("Team")
                        .text())
                .doesNotContain(invited);
        open("/providers/google").press("Save", "client_id", "id", "client_secret", "secret");
        assertThat(new Surfer().open(app.issuer() + "/sign-in").text()).contains("Continue with Google");
        String before = Jwts.kid(app.machineToken().text("access_token"));
        open("/keys")
                .press("Add key", "token_type", "credentials")
                .click("credentials")
                .click("Promote")
                .press("Promote");
        assertThat(Jwts.kid(app.machineToken().text("access_token"))).isNotEqualTo(before);
    }

    @Test
    void deletingAnAppAsksForItsName() {
        assertThat(open("/settings/delete").press("Delete", "name", "Other").text())
                .contains("is not this App's");
        open("/settings/delete").press("Delete", "name", "Acme").expect("Apps");
        app.manage().get("").expect(404);
    }

    @Test
    void signingOutEndsTheDashboardToo() {
        open("").click("Sign out").press("Sign out");
        open("/users").signIn(app.tenant().owner().email()).expect("Users");
    }
}
