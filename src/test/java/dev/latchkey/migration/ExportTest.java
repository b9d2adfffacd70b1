package dev.latchkey.migration;

import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ExportTest extends ServerTest {
    @Test
    void anotherAppGetsAllThatTheExportHolds() {
        Moved from = new Moved(newApp());
        from.take("keycloak-realm.json");
        Answer made = from.app()
                .createUser(
                        "username",
                        "ada",
                        "given_name",
                        "=Ada",
                        "nickname",
                        "'Addie",
                        "birthdate",
                        "0000-12-10",
                        "address",
                        Map.of("locality", "London"),
                        "locale",
                        "en-GB",
                        "phone_number",
                        "+44 20 7946 0000",
                        "roles",
                        List.of("a,b", "c\"d"),
                        "public_metadata",
                        Map.of("n", 1.50),
                        "private_metadata",
                        Map.of("deep", Map.of("list", List.of(1, "x"))),
                        "expires_at",
                        "2999-01-01T00:00:00Z");
        AuthenticatorApp authenticator = AuthenticatorApp.enroll(from.app().signIn("ada"));
        from.app()
                .manage()
                .patch("/users/" + made.text("id"), "external_id", "old-7")
                .expect(200);
        from.app()
                .createUser(
                        "email",
                        "'c@example.com",
                        "name",
                        "'c@example.com",
                        "birthdate",
                        "2985",
                        "nickname",
                        "'=x",
                        "private_metadata",
                        Map.of("bio", "caf\uFFFD\uFFFD\uFFFD \\u0000"),
                        "banned",
                        true,
                        "external_id",
                        "old-8",
                        "notice",
                        "Hello\nthere",
                        "required_actions",
                        List.of("set_password"));

        Moved to = new Moved(newApp());
        Answer job = to.app().importText(from.app().manage().get("/export").body());
        assertThat(job.text("source") + job.text("errors") + job.text("warnings"))
                .isEqualTo("latchkey[][]");
        assertThat(to.users()).hasSize(3).isEqualTo(from.users());
        to.signsIn("ada", PASSWORD, authenticator.secret());
        to.signsIn("zoe", Moved.PASSWORD, "MFRGGZDFMZTWQ2LKGAYTEMZUGU3DOOBZ");
    }

    @Test
    void secretsNeedTheirOwnScopeAndAreLogged() {
        TestApp app = newApp();
        new Moved(app).take("clerk.csv");
        Function<String, Http> with = scope -> app.tenant()
                .apiAs(app.tenant().createCredential(List.of(scope), null))
                .under("/apps/" + app.id());
        assertThat(with.apply("users:read").get("/export").expect(200).body())
                .contains(Moved.ZOE, "second_factor_left_out")
                .doesNotContain("$2b$", Moved.TOTP);
        with.apply("users:read").get("/export?secrets=true").expect(403);
        assertThat(with.apply("users:export").get("/export").body()).contains("$2b$", Moved.TOTP);
        assertThat(app.manage().get("/events?type=export.started").body()).contains("with_secrets", "without_secrets");
        assertThat(database().dump()).doesNotContain(Moved.TOTP);
    }

    @Test
    void csvHasNoFormulaAndNoSecretAndReadsBack() {
        TestApp app = newApp();
        String email = app.createUser("given_name", "=1+1", "family_name", "@cmd", "phone_number", "+12025550100")
                .text("email");
        String csv = app.manage().get("/export?format=csv").expect(200).body();
        assertThat(csv).contains("\"'=1+1\",\"'@cmd\",\"'+1202").doesNotContain("argon2");
        Moved to = new Moved(newApp());
        to.app().importText(csv);
        to.expect(email, "given_name", "=1+1", "phone_number", "+12025550100", "email_verified", true);
    }
}
