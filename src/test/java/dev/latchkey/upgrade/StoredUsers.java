package dev.latchkey.upgrade;

import static dev.latchkey.support.ServerTest.OTHER_PASSWORD;
import static dev.latchkey.support.ServerTest.PASSWORD;
import static dev.latchkey.support.ServerTest.newEmail;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Authenticator;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Fault;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.Person;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Users with each way to sign in, their sessions and organizations, and the steps that they are in the middle of. */
record StoredUsers(Installation site, TestApp app) {
    /** bcrypt of the password below */
    private static final String HASH = "$2b$04$rckwsQQoK3somiSbngDGtOn4gHGAGT6p.3yK41/KgcEj9KWGVsX4S";

    private static final String IMPORTED_PASSWORD = "pässword-1";

    void fill() {
        site.store(
                this::passwords,
                this::sessions,
                this::manySessions,
                this::secondFactors,
                this::passkeys,
                this::identities,
                this::organizations,
                this::openCodes,
                this::openLinks,
                this::export);
    }

    private void passwords() {
        app.createUser("username", "Ida", "public_metadata", Map.of("plan", "pro"), "roles", List.of("editor"));
        String banned = app.createUser("banned", true).text("email");
        app.importText("id,email,verified,password_hash\n7,moved@example.com,true," + HASH);

        site.afterUpgrade("a password, an imported hash and a mailed code sign in, and a ban holds", () -> {
            Device ida = app.signIn("ida");
            assertThat(Jwts.verify(app, ida.accessToken()).getClaims())
                    .containsEntry("plan", "pro")
                    .containsEntry("roles", List.of("editor"));
            app.trySignIn("ida", OTHER_PASSWORD).expect(401);
            app.tryEmailCode(ida.email()).expectStep("complete");
            app.trySignIn("moved@example.com", IMPORTED_PASSWORD).expectStep("complete");
            app.trySignIn(banned, PASSWORD).expect(403);
            assertThat(app.manage().get("/users?query=moved").each("external_id"))
                    .containsExactly("7");
        });
    }

    private void sessions() {
        Device device = app.signUp().refreshed();
        Device ended = app.signIn(device.email());
        app.api().post("/sign-out", "refresh_token", ended.refreshToken()).expect(204);
        Surfer browser = new Surfer();
        browser.open(app.issuer() + "/account").signIn(device.email()).expect("Your account");
        Http api = app.api().with("Latchkey-Refresh-Token", "cookie").with("Origin", StoredApps.ORIGIN);
        String cookie = api.post("/sign-in", "identifier", device.email(), "password", PASSWORD)
                .header("Set-Cookie")
                .replaceFirst(";.*", "");
        String impersonation =
                app.manage().post("/users/" + device.userId() + "/impersonate").text("access_token");

        site.afterUpgrade("tokens and cookies go on, and an ended session stays ended", () -> {
            device.expectSignedIn();
            device.refreshed().refreshed().expectSignedIn();
            ended.expectSignedOut();
            browser.open(app.issuer() + "/account").expect("Your account");
            api.with("Cookie", cookie).post("/refresh").expectStep("complete");
            device.me().bearer(impersonation).get("").expect(200);
        });
    }

    private void manySessions() {
        TestApp other = site.newTenant().createApp();
        Device first = other.signUp();
        List<Device> more =
                Stream.generate(() -> other.signIn(first.email())).limit(25).toList();

        site.afterUpgrade("many stored sessions end at once, and a stored App can be deleted", () -> {
            first.me().delete("/sessions").expect(204);
            more.forEach(Device::expectSignedOut);
            first.refreshed().expectSignedIn();
            other.manage().delete("").expect(204);
            other.machineToken().expect(404);
        });
    }

    private void secondFactors() {
        Device device = app.signUp();
        AuthenticatorApp phone = AuthenticatorApp.enroll(device);
        String spent = phone.recoveryCodes().get(0);
        String trust = app.secondFactor(secondStep(device), "recovery_code", "code", spent, "trust_device", true)
                .expectStep("complete")
                .text("device_token");
        Answer waiting = secondStep(device);
        Device byEmail = app.signUp();
        byEmail.me().post("/factors", "method", "email").expect(200);

        site.afterUpgrade("an authenticator app, recovery codes and a trusted device work", () -> {
            app.secondFactor(waiting, "totp", "code", phone.code(0)).expectStep("complete");
            Answer step = secondStep(device);
            app.secondFactor(step, "recovery_code", "code", spent).expect(401);
            app.secondFactor(
                            step, "recovery_code", "code", phone.recoveryCodes().get(1))
                    .expectStep("complete");
            app.api()
                    .with("Latchkey-Device-Token", trust)
                    .post("/sign-in", "identifier", device.email(), "password", PASSWORD)
                    .expectStep("complete");
        });
        site.afterUpgrade("a mailed code is still the second factor", () -> {
            Answer step = secondStep(byEmail);
            app.secondFactor(
                            step,
                            "email",
                            "code",
                            site.mailbox.next(byEmail.email()).code())
                    .expectStep("complete");
        });
    }

    private Answer secondStep(Device device) {
        return app.trySignIn(device.email(), PASSWORD).expectStep("needs_second_factor");
    }

    private void passkeys() {
        Authenticator hosted = new Authenticator();
        hosted.origin = site.server.url();
        Device device = app.signUp();
        hosted.register(device);
        device.me().post("/factors", "method", "passkey").expect(200);
        JsonNode begun = app.api().post("/sign-in/passkey/options").json();
        Issuer shop = new Issuer(app.http().with("Origin", StoredApps.ORIGIN), site.mailbox);
        Authenticator own = new Authenticator();
        own.origin = StoredApps.ORIGIN;
        own.register(shop.signUp());

        site.afterUpgrade("passkeys are a first and a second factor", () -> {
            app.api().post("/sign-in/passkey", "credential", hosted.get(begun)).expectStep("complete");
            Answer step = secondStep(device);
            JsonNode options = app.secondFactor(step, "passkey").json().get("passkey_options");
            app.secondFactor(step, "passkey", "credential", hosted.get(options)).expectStep("complete");
            own.signIn(shop).expectStep("complete");
        });
    }

    /** Each person's address changes at the provider, so that only the stored identity can lead to their user. */
    private void identities() {
        for (String vendor : List.of("github", "google")) {
            site.vendors.connect(app, vendor);
            Person person = site.vendors.seat(Person.with(vendor + ".user@gmail.com", true));
            accountBy(vendor, UnaryOperator.identity());
            site.afterUpgrade("an identity at " + vendor + " opens its user", () -> {
                site.vendors.seat(new Person(person.id(), newEmail(), true, Fault.NONE, Map.of()));
                assertThat(accountBy(vendor, UnaryOperator.identity())).contains(person.email());
            });
        }

        TestApp corp = app.tenant().createApp("redirect_uris", List.of(app.issuer() + "/social/corp/callback"));
        app.manage()
                .json(
                        "PUT",
                        "/providers/corp",
                        "issuer",
                        corp.issuer(),
                        "client_id",
                        corp.clientId(),
                        "client_secret",
                        corp.clientSecret())
                .expect(200);
        Answer employee = corp.createUser();
        accountBy("corp", tab -> tab.signIn(employee.text("email")));
        String renamed = newEmail();
        corp.manage()
                .patch("/users/" + employee.text("id"), "email", renamed, "email_verified", true)
                .expect(200);
        site.afterUpgrade(
                "an identity at an OpenID Connect provider opens its user",
                () -> assertThat(accountBy("corp", tab -> tab.signIn(renamed))).contains(employee.text("email")));
        String colleague = app.createUser().text("email");
        corp.createUser("email", colleague);
        site.afterUpgrade(
                "such a provider still links by address",
                () -> assertThat(accountBy("corp", tab -> tab.signIn(colleague)))
                        .contains(colleague));
    }

    private String accountBy(String provider, UnaryOperator<Surfer.Tab> approve) {
        Surfer browser = new Surfer();
        approve.apply(browser.open(app.issuer() + "/social/" + provider));
        return browser.open(app.issuer() + "/account").expect("Your account").text();
    }

    private void organizations() {
        app.manage()
                .json("PUT", "/organization-roles/auditor", "permissions", List.of("books:read"))
                .expect(200);
        Device admin = app.signUp();
        String id =
                admin.me().post("/organizations", "name", "Team").expect(201).text("id");
        String path = "/organizations/" + id;
        Device auditor = app.signUp();
        app.manage()
                .post(path + "/members", "user_id", auditor.userId(), "role", "auditor")
                .expect(201);
        Device active =
                app.device(app.api().post("/refresh", "refresh_token", auditor.refreshToken(), "organization_id", id));
        String invited = newEmail();
        admin.me()
                .post(path + "/invitations", "email", invited, "role", "member")
                .expect(201);
        String link = site.mailbox.next(invited).link();
        String userKey =
                admin.me().post("/api-keys", "name", "Script").expect(201).text("secret");
        String teamKey =
                app.manage().post(path + "/api-keys", "name", "CI").expect(201).text("secret");

        site.afterUpgrade("roles, the active organization and an open invitation hold", () -> {
            assertThat(Jwts.claims(active.refreshed().accessToken()).getClaims())
                    .containsEntry("org_id", id)
                    .containsEntry("org_permissions", List.of("books:read"));
            new Surfer().open(link).expect("Join Team").press("Create account", "password", PASSWORD);
            assertThat(app.signIn(invited).me().get("/organizations").each("role"))
                    .containsExactly("member");
        });
        site.afterUpgrade(
                "API keys work",
                () -> Map.of(userKey, admin.userId(), teamKey, id)
                        .forEach((key, owner) -> assertThat(app.http()
                                        .basic(app.clientId(), app.clientSecret())
                                        .form("/oauth2/introspect", "token", key)
                                        .text("sub"))
                                .isEqualTo(owner)));
    }

    private void openCodes() {
        String newcomer = newEmail();
        Answer signUp = app.startSignUp(newcomer, PASSWORD);
        String code = site.mailbox.next(newcomer).code();
        Device moving = app.signUp();
        String next = newEmail();
        moving.me().post("/email", "email", next).expect(202);
        String changeCode = site.mailbox.next(next).code();

        site.afterUpgrade("mailed codes finish a sign-up and a change of address", () -> {
            app.verify(signUp, code).expectStep("complete");
            moving.me().post("/email/verify", "code", changeCode).expect(200);
            app.signIn(next);
        });
    }

    private void openLinks() {
        String forgetful = app.createUser().text("email");
        String reset = app.forgot(forgetful).token();
        String traveller = app.createUser().text("email");
        app.api().post("/sign-in/email-code", "email", traveller).expect(200);
        String signIn = site.mailbox.next(traveller).token();
        RelyingParty client = app.createClient();
        Surfer browser = new Surfer();
        String newcomer = newEmail();
        browser.open(client.authorizeUrl("prompt", "create"))
                .press("Create account", "email", newcomer, "password", PASSWORD);
        String confirm = site.mailbox.next(newcomer).link();

        site.afterUpgrade("mailed links reset a password, sign in, and finish a sign-up at its client", () -> {
            app.api()
                    .post("/password/reset", "token", reset, "password", OTHER_PASSWORD)
                    .expectStep("complete");
            app.api().post("/sign-in/email-code/verify", "token", signIn).expectStep("complete");
            client.validate(client.exchange(browser.open(confirm).press("Confirm")));
        });
    }

    private void export() {
        Device device = app.signUp();
        AuthenticatorApp phone = AuthenticatorApp.enroll(device);
        int users = app.manage().get("/users").each("id").size();
        String file = app.manage().get("/export").expect(200).body();
        String csv = app.manage().get("/export?format=csv").expect(200).body();

        site.afterUpgrade("its exports import, with passwords and authenticator apps", () -> {
            TestApp other = app.tenant().createApp();
            assertThat(other.importText(csv, "dry_run", true).text("imported")).isEqualTo(Integer.toString(users));
            Answer job = other.importText(file);
            assertThat(job.text("imported")).as(job.body()).isEqualTo(Integer.toString(users));
            other.trySignIn("moved@example.com", IMPORTED_PASSWORD).expectStep("complete");
            other.secondFactor(other.trySignIn(device.email(), PASSWORD), "totp", "code", phone.code(0))
                    .expectStep("complete");
        });
    }
}
