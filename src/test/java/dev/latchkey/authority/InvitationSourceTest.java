package dev.latchkey.authority;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An invitation ends with its sender's standing. */
@QuarkusTest
class InvitationSourceTest extends ServerTest {
    private TestApp app;
    private Device sender;
    private Device invited;
    private String organization;

    @BeforeEach
    void makeOrganization() {
        app = newApp();
        sender = app.signIn(app.createUser().text("email"));
        invited = app.signIn(app.createUser().text("email"));
        organization = "/organizations/"
                + app.manage().post("/organizations", "name", "Team").text("id");
    }

    private String inviteAs(String ownRole, String role) {
        app.manage()
                .post(organization + "/members", "user_id", sender.userId(), "role", ownRole)
                .expect(201);
        return sender.me()
                .post(organization + "/invitations", "email", invited.email(), "role", role)
                .expect(201)
                .text("id");
    }

    private void setRole(String name, String... permissions) {
        app.manage()
                .json("PUT", "/organization-roles/" + name, "permissions", List.of(permissions))
                .expect(200);
    }

    private void expectEnded(String invitation) {
        invited.me().post("/invitations/" + invitation + "/accept").expect(404);
        assertThat(invited.me().get("/invitations").each("id")).isEmpty();
        assertThat(app.manage().get(organization + "/invitations").each("id")).isEmpty();
        assertThat(app.http()
                        .get(mailbox().next(invited.email(), "Team").link())
                        .status())
                .isNotEqualTo(200);
    }

    @Test
    void aBanEndsItForGood() {
        String invitation = inviteAs("admin", "admin");

        app.manage().patch("/users/" + sender.userId(), "banned", true).expect(200);
        app.manage().patch("/users/" + sender.userId(), "banned", false).expect(200);

        expectEnded(invitation);
    }

    /** As a deleted user of many organizations is, until the background takes them out of each. */
    @FullTier
    @Test
    void itEndsBeforeADeletedSendersMembershipsDo() {
        String invitation = inviteAs("admin", "admin");

        database().column("UPDATE users SET app_id = NULL WHERE id = ?", sender.userId());

        expectEnded(invitation);
        database().column("DELETE FROM users WHERE id = ?", sender.userId());
    }

    @Test
    void anExpiredSendersInvitationsOpenNeitherTheOrganizationNorTheApp() {
        app.manage()
                .patch("", "sign_up", "invite_only", "users_create_organizations", false)
                .expect(200);
        String invitation = inviteAs("admin", "admin");
        String newcomer = newEmail();
        sender.me().post(organization + "/invitations", "email", newcomer).expect(201);
        app.manage()
                .patch(
                        "/users/" + sender.userId(),
                        "expires_at",
                        TestClock.now().plusSeconds(60).toString())
                .expect(200);

        TestClock.advance(Duration.ofSeconds(60));

        expectEnded(invitation);
        app.startSignUp(newcomer, PASSWORD).expectProblem(403, "invitation_required");

        app.manage().patch("/users/" + sender.userId(), "expires_at", null).expect(200);
        invited.me().post("/invitations/" + invitation + "/accept").expect(404);
    }

    @FullTier
    @ParameterizedTest
    @ValueSource(strings = {"lead", "member"})
    void itEndsWhenTheSendersRoleNoLongerCoversIt(String changed) {
        setRole("lead", "org:members:read", "org:members:manage");
        String invitation = inviteAs("lead", "member");
        assertThat(invited.me().get("/invitations").each("id")).containsExactly(invitation);

        setRole(changed, "org:members:read", "org:delete");
        setRole("lead", "org:members:read", "org:members:manage", "org:delete");

        expectEnded(invitation);
    }

    @Test
    void invitationsAndRegistrationTokensEndWithTheCredentialsThatMadeThem() {
        Answer credentials =
                app.tenant().createCredential(List.of("apps:write", "users:write", "organizations:write"), null);
        Http machine = app.tenant().apiAs(credentials).under("/apps/" + app.id());
        String invitation = machine.post(organization + "/invitations", "email", invited.email(), "role", "admin")
                .expect(201)
                .text("id");
        machine.post("/invitations", "email", newEmail()).expect(201);
        String owners = app.manage().post("/invitations", "email", newEmail()).text("id");
        Http registrar = app.http()
                .bearer(machine.post("/registration-tokens", "uses", 2).text("token"));
        Supplier<Answer> register =
                () -> registrar.post("/oauth2/register", "redirect_uris", List.of(RelyingParty.CALLBACK));
        String client = register.get().expect(201).text("client_id");

        app.tenant().api().delete("/credentials/" + credentials.text("id")).expect(204);

        expectEnded(invitation);
        assertThat(app.manage().get("/invitations").each("id")).containsExactly(owners);
        register.get().expect(401);
        app.manage().get("/clients/" + client).expect(200);
    }
}
