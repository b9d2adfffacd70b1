package dev.latchkey.authority;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.OidcProvider;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import dev.latchkey.support.Vendors;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Whoever chooses a provider's issuer can make it say anything. */
@QuarkusTest
class LinkByEmailTest extends ServerTest {
    private final StandIn server = new StandIn();
    private final OidcProvider corp = new OidcProvider(server);
    private final OidcProvider rogue = new OidcProvider(server);
    private TestApp app;
    private Http appsWrite;
    private String email;

    @BeforeEach
    void makeApp() {
        app = newApp();
        appsWrite = with("apps:write");
        email = app.createUser().text("email");
        corp.idToken = Map.of("sub", "7", "email", email, "email_verified", true);
        rogue.idToken = corp.idToken;
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private Http with(String... scopes) {
        return app.tenant()
                .apiAs(app.tenant().createCredential(List.of(scopes), null))
                .under("/apps/" + app.id());
    }

    private static Answer put(Http manager, OidcProvider provider, Object... changes) {
        Stream<Object> usual = Stream.of(
                "issuer", provider.issuer(), "client_id", Vendors.CLIENT_ID, "client_secret", OidcProvider.SECRET);
        return manager.json(
                "PUT",
                "/providers/corp",
                Stream.concat(usual, Stream.of(changes)).toArray());
    }

    @Test
    void aProviderOfAppsWriteAloneOpensNobodyWithoutTheirCode() {
        Answer made = put(appsWrite, rogue).expect(200);

        Surfer.Tab asked = rogue.visit(app);
        assertThat(asked.surfer().cookie("latchkey_session")).isNull();
        assertThat(made.text("link_by_email")).isEqualTo("false");
        put(appsWrite, rogue, "link_by_email", true).expectProblem(403, "insufficient_scope");
        assertThat(put(app.manage(), rogue).text("link_by_email")).isEqualTo("false");

        asked.press("", "code", mailbox().next(email).code()).expect("Your account");
        rogue.visit(app).expect("Your account");
    }

    @Test
    void norDoesItClaimTheAddressOfSomeoneWhoIsYetToCome() {
        String invited = newEmail();
        rogue.idToken = Map.of("email", invited, "email_verified", true);
        put(appsWrite, rogue).expect(200);

        rogue.visit(app);

        assertThat(app.manage().get("/users").each("email")).containsExactly(email);
    }

    @Test
    void onlyWhoMayImpersonateRepointsOneThatLinks() {
        Http trusted = with("apps:write", "users:impersonate");
        assertThat(put(trusted, corp).text("link_by_email")).isEqualTo("true");

        put(appsWrite, rogue).expectProblem(403, "insufficient_scope");
        put(appsWrite, rogue, "link_by_email", false).expectProblem(403, "insufficient_scope");
        put(appsWrite, corp, "client_id", "mine").expectProblem(403, "insufficient_scope");
        put(appsWrite, corp, "display_name", "Work", "link_by_email", true).expect(200);
        assertThat(put(appsWrite, corp).text("link_by_email")).isEqualTo("true");
        corp.visit(app).expect("Your account");

        appsWrite.delete("/providers/corp").expect(204);
        put(appsWrite, corp, "client_id", "mine").expectProblem(403, "insufficient_scope");
        put(appsWrite, corp, "issuer", corp.issuer() + "/").expectProblem(403, "insufficient_scope");
        put(appsWrite, rogue).expect(200);
        assertThat(rogue.visit(app).surfer().cookie("latchkey_session")).isNull();
        put(trusted, corp).expect(200);
        corp.visit(app).expect("Your account");
    }

    @FullTier
    @Test
    void oneFromBeforeTheFieldLinksAndIsGuardedAndTheDashboardSwitchesIt() {
        put(app.manage(), corp).expect(200);
        database().column("UPDATE providers SET settings = settings - 'link_by_email' WHERE app_id = ?", app.id());
        put(appsWrite, rogue).expectProblem(403, "insufficient_scope");
        corp.visit(app).expect("Your account");

        Surfer.Tab page = new Surfer()
                .open(TestServer.url + "/dashboard/apps/" + app.id() + "/providers/corp")
                .signIn(app.tenant().owner().email());
        page.press("Save");
        assertThat(app.manage().get("/providers/corp").text("link_by_email")).isEqualTo("true");
        page.press("Save", "link_by_email", null);
        assertThat(app.manage().get("/providers/corp").text("link_by_email")).isEqualTo("false");

        assertThat(appsWrite
                        .json("PUT", "/providers/github", "client_id", "a", "client_secret", "b")
                        .text("link_by_email"))
                .isEqualTo("true");
    }
}
