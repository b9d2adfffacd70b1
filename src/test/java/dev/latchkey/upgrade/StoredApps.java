package dev.latchkey.upgrade;

import static dev.latchkey.support.ServerTest.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.SignedJWT;
import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.util.List;
import java.util.Map;

/** Accounts, credentials, Apps with their settings, and signing keys. */
final class StoredApps {
    static final String ORIGIN = "https://shop.example";

    private StoredApps() {}

    /** Returns the App that is to hold all the rest. */
    static TestApp fill(Installation site, Tenant tenant) {
        TestApp app = tenant.createApp(
                "name",
                "Zoé's Shop",
                "home_url",
                ORIGIN + "/home",
                "allowed_origins",
                List.of(ORIGIN),
                "accent_color",
                "#0a7",
                "password_policy",
                Map.of("min_length", 9),
                "dynamic_registration",
                true,
                "access_token_claims",
                Map.of("plan", "user.public_metadata.plan"));
        site.store(() -> accounts(site, app), () -> rotatedKeys(site, app), () -> aStricterApp(site, tenant));
        return app;
    }

    private static void accounts(Installation site, TestApp app) {
        Tenant tenant = app.tenant();
        Tenant neighbour = site.newTenant();
        AuthenticatorApp phone = AuthenticatorApp.enroll(neighbour.owner());
        Answer credential = tenant.createCredential(List.of("users:read"), List.of(app.id()));
        Http issued = tenant.apiAs(credential);
        String dashboard = tenant.server() + "/dashboard";
        Surfer.Tab tab = new Surfer().open(dashboard).signIn(tenant.owner().email());

        site.afterUpgrade("owners sign in, and reach only their own Apps", () -> {
            Issuer platform = neighbour.platform();
            Answer step = platform.trySignIn(neighbour.owner().email(), PASSWORD);
            Device owner = platform.device(platform.secondFactor(step, "totp", "code", phone.code(0)));
            app.manage().bearer(owner.accessToken()).get("").expect(404);
            app.manage()
                    .bearer(tenant.owner().refreshed().accessToken())
                    .get("")
                    .expect(200);
            assertThat(tab.surfer().open(dashboard).text()).contains("Zoé's Shop");
        });
        site.afterUpgrade("an Account's scripts need no recent sign-in, and a new Account's do", () -> {
            assertThat(tenant.api().get("/account").text("require_recent_sign_in"))
                    .isEqualTo("false");
            assertThat(site.newTenant().api().get("/account").text("require_recent_sign_in"))
                    .isEqualTo("true");
        });
        site.afterUpgrade("credentials and their tokens keep their scopes", () -> {
            for (Http api : List.of(issued, tenant.apiAs(credential))) {
                api.get("/apps/" + app.id() + "/users").expect(200);
                api.get("/apps/" + app.id() + "/clients").expect(403);
            }
        });
    }

    private static void rotatedKeys(Installation site, TestApp app) {
        Device retired = app.signUp();
        String active = rotate(app, "access");
        app.manage()
                .post("/keys/" + Jwts.kid(retired.accessToken()) + "/retire?force=true")
                .expect(200);
        Device early = app.signUp();
        assertThat(Jwts.kid(early.accessToken())).isEqualTo(active);
        String newest = rotate(app, "access");
        rotate(app, "refresh");

        site.afterUpgrade("rotated keys sign, verify and stay retired as before", () -> {
            assertThat(Jwts.verify(app, early.accessToken()).getSubject()).isEqualTo(early.userId());
            early.expectSignedIn();
            assertThat(Jwts.kid(early.refreshed().accessToken())).isEqualTo(newest);
            retired.me().get("").expect(401);
        });
    }

    private static String rotate(TestApp app, String type) {
        String kid = app.manage().post("/keys", "token_type", type).expect(201).text("kid");
        app.manage().post("/keys/" + kid + "/promote").expect(200);
        return kid;
    }

    private static void aStricterApp(Installation site, Tenant tenant) {
        TestApp app = tenant.createApp(
                "sign_up",
                "invite_only",
                "access_token_alg",
                "RS256",
                "sign_in_methods",
                Map.of("email_code", false),
                "terms",
                Map.of("url", ORIGIN + "/terms", "version", "2"));
        String email = app.createUser().text("email");

        site.afterUpgrade("an App's settings are still enforced", () -> {
            app.startSignUp(ServerTest.newEmail(), PASSWORD).expect(403);
            app.api().post("/sign-in/email-code", "email", email).expectProblem(403, "method_disabled");
            Answer step = app.trySignIn(email, PASSWORD).expectStep("needs_terms");
            String token = app.device(
                            app.api().post("/sign-in/terms", "flow_token", step.text("flow_token"), "version", "2"))
                    .accessToken();
            Jwts.verify(app, token);
            assertThat(SignedJWT.parse(token).getHeader().getAlgorithm()).isEqualTo(JWSAlgorithm.RS256);
        });
    }
}
