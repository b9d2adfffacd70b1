package dev.latchkey.authority;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The former system goes on vouching for users who have been deleted here. */
@QuarkusTest
class TombstoneTest extends ServerTest {
    private static final String OLD = "old secret";

    private final StandIn former = new StandIn();
    private final String email = newEmail();
    private final Map<String, Object> profile =
            Http.map("id", "42", "email", email, "email_verified", true, "username", "ada", "roles", List.of("admin"));
    private TestApp app;

    @BeforeEach
    void setHook() {
        app = newApp();
        former.on(
                "/check",
                request -> request.body().contains(OLD) ? StandIn.Reply.json(200, profile) : StandIn.Reply.status(401));
        app.manage().json("PUT", "/migration-hook", "url", former.url("/check")).expect(200);
    }

    @AfterEach
    void stop() {
        former.close();
    }

    private String moveIn() {
        return "/users/" + app.trySignIn(email, OLD).expectStep("complete").text("user.id");
    }

    private void expectOut(String identifier) {
        app.trySignIn(identifier, OLD).expectProblem(401, "invalid_credentials");
    }

    @Test
    void aDeletedUserStaysDeletedUnderAnyName() {
        app.manage().delete(moveIn()).expect(204);

        expectOut(email);
        expectOut(" " + email.toUpperCase(Locale.ROOT));
        assertThat(former.requests("/check")).hasSize(1);
        expectOut("Ada");
        String renamed = newEmail();
        profile.putAll(Map.of("email", renamed, "username", "lovelace"));
        expectOut(renamed);
        assertThat(database().column("SELECT digest FROM tombstones WHERE app_id = ?", app.id()))
                .hasSize(3)
                .noneMatch(digest -> digest.contains("@"));

        assertThat(app.signUp(email).me().get("").body()).doesNotContain("admin");
        expectOut(email);
    }

    @Test
    void anImportBringsThemBackOnPurpose() {
        app.manage().delete(moveIn()).expect(204);
        assertThat(app.importText("email,verified\n" + email + ",true").text("warnings"))
                .contains("who was deleted here");

        app.trySignIn(email, OLD).expectStep("complete");
    }

    @Test
    void aBannedUserDoesNotComeBackByTheirFormerAddress() {
        profile.keySet().removeAll(List.of("id", "username"));
        app.manage().patch(moveIn(), "email", newEmail(), "banned", true).expect(200);

        expectOut(email);
    }

    @Test
    void itHoldsForWhoeverCameInAnotherWayButAUsernameShutsNobodyOut() {
        Answer namesake = app.createUser("username", "ada");
        app.manage().delete("/users/" + namesake.text("id")).expect(204);
        Answer moved = app.createUser();
        app.manage().patch("/users/" + moved.text("id"), "email", newEmail()).expect(200);

        for (Answer gone : List.of(namesake, moved)) {
            profile.put("email", gone.text("email"));
            expectOut("ada");
        }
        profile.put("email", email);
        app.trySignIn("ada", OLD).expectStep("complete");
    }

    @Test
    void theExportScopeAloneDoesNotRemoveTheHook() {
        Function<List<String>, Answer> remove = scopes -> app.tenant()
                .apiAs(app.tenant().createCredential(scopes, null))
                .delete("/apps/" + app.id() + "/migration-hook");

        remove.apply(List.of("users:export")).expectProblem(403, "insufficient_scope");
        remove.apply(List.of("users:export", "users:write")).expect(204);
    }

    @Test
    void anImportedUserWhoWasDeletedBeforeTheHookWasSetStaysDeleted() {
        app.manage().delete("/migration-hook").expect(204);
        app.importText("email,verified\n" + email + ",true");
        app.manage()
                .delete("/users/" + app.manage().get("/users").text("data.0.id"))
                .expect(204);

        app.manage().json("PUT", "/migration-hook", "url", former.url("/check")).expect(200);

        expectOut(email);
    }

    @Test
    void theHookDoesNotGiveBackARoleThatWasTakenAway() {
        app.importText("email,verified,roles\n" + email + ",true,admin");
        String user = "/users/" + app.manage().get("/users").text("data.0.id");
        app.manage().patch(user, "roles", List.of()).expect(200);

        moveIn();

        assertThat(app.manage().get(user).json().get("roles")).isEmpty();
    }
}
