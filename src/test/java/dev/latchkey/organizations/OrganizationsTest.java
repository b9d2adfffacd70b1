package dev.latchkey.organizations;

import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class OrganizationsTest extends ServerTest {
    private TestApp app;
    private Device admin;
    private Device member;
    private String id;
    private String path;

    @BeforeEach
    void makeATeam() {
        app = newApp();
        admin = app.signUp();
        member = app.signUp();
        id = admin.me().post("/organizations", "name", "Team").expect(201).text("id");
        path = "/organizations/" + id;
        app.manage()
                .post(path + "/members", "user_id", member.userId(), "role", "member")
                .expect(201);
    }

    private Answer activate(Device device, String organization) {
        return app.api().post("/refresh", "refresh_token", device.refreshToken(), "organization_id", organization);
    }

    private static Map<String, Object> claims(Device device) {
        return Jwts.claims(device.accessToken()).getClaims();
    }

    private String memberPath(Device device) {
        return path + "/members/" + device.userId();
    }

    @Test
    void theActiveOrganizationIsCheckedAtEachRefresh() {
        assertThat(claims(member)).doesNotContainKey("org_id");
        Device active = app.device(activate(member, id)).refreshed();
        assertThat(claims(active))
                .containsEntry("org_id", id)
                .containsEntry("org_role", "member")
                .containsEntry("org_permissions", List.of("org:members:read"));
        app.manage()
                .json("PUT", "/organization-roles/billing", "permissions", List.of("invoices:read"))
                .expect(200);
        admin.me().patch(memberPath(member), "role", "billing").expect(200);
        active = active.refreshed();
        assertThat(claims(active))
                .containsEntry("org_role", "billing")
                .containsEntry("org_permissions", List.of("invoices:read"));
        admin.me().delete(memberPath(member)).expect(204);
        assertThat(claims(active.refreshed())).doesNotContainKeys("org_id", "org_role", "org_permissions");
    }

    @Test
    void aStrangerCannotActivateOrSeeItAndKeepsTheirToken() {
        // Within the window for reuse, a token that the refusal had spent would work as well.
        app.manage().patch("", "refresh_reuse_seconds", 0).expect(200);
        Device stranger = app.signUp();
        activate(stranger, id).expectProblem(403, "not_a_member");
        stranger.refreshed();
        stranger.me().get(path).expect(404);
        stranger.me().get(path + "/members").expect(404);
        stranger.me().post(path + "/invitations", "email", stranger.email()).expect(404);
        assertThat(claims(app.device(activate(app.device(activate(member, id)), null))))
                .doesNotContainKey("org_id");
    }

    @Test
    void nobodyRaisesTheirOwnRoleByAnyWay() {
        member.me().patch(memberPath(member), "role", "admin").expectProblem(403, "permission_denied");
        member.me().post(path + "/invitations", "email", newEmail()).expectProblem(403, "permission_denied");
        member.me().delete(memberPath(admin)).expectProblem(403, "permission_denied");
        member.me().patch(path, "name", "Mine").expectProblem(403, "permission_denied");
        member.me().delete(path).expectProblem(403, "permission_denied");
        app.manage()
                .json(
                        "PUT",
                        "/organization-roles/manager",
                        "permissions",
                        List.of("org:members:read", "org:members:manage"))
                .expect(200);
        app.manage()
                .json("PUT", "/organization-roles/billing", "permissions", List.of("invoices:read"))
                .expect(200);
        admin.me().patch(memberPath(member), "role", "manager").expect(200);
        for (String higher : List.of("admin", "billing")) {
            member.me().patch(memberPath(member), "role", higher).expectProblem(403, "permission_denied");
            member.me()
                    .post(path + "/invitations", "email", newEmail(), "role", higher)
                    .expectProblem(403, "permission_denied");
        }
        member.me().delete(memberPath(admin)).expectProblem(403, "permission_denied");
        member.me()
                .post(path + "/invitations", "email", newEmail(), "role", "member")
                .expect(201);
        app.manage().delete("/organization-roles/manager").expectProblem(409, "role_in_use");
        app.manage().delete("/organization-roles/billing").expect(204);
    }

    @Test
    void theLastAdminStays() {
        admin.me().delete(memberPath(admin)).expectProblem(409, "last_admin");
        app.manage().patch(memberPath(admin), "role", "member").expectProblem(409, "last_admin");
        app.manage().delete("/users/" + admin.userId()).expectProblem(409, "last_admin");
        admin.me().patch(memberPath(member), "role", "admin").expect(200);
        List<Device> both = List.of(admin, member);
        assertThat(atOnce(
                        2, i -> both.get(i).me().delete(memberPath(both.get(i))).status()))
                .containsExactlyInAnyOrder(204, 409);
        app.manage()
                .delete("/users/"
                        + app.manage().get(path + "/members").each("user_id").get(0))
                .expect(204);
        app.manage().get(path).expect(404);
    }

    @Test
    void anInvitationMakesAUserOfANewcomerOnceAndOnlyByAClick() {
        String email = newEmail();
        admin.me().post(path + "/invitations", "email", email, "role", "admin").expect(201);
        String link = mailbox().next(email, "Team").link();
        Surfer.Tab page = new Surfer().open(link).reload().expect("Join Team");
        page.press("Create account", "password", PASSWORD).expect("You have joined Team");
        assertThat(app.signIn(email).me().get("/organizations").each("role")).containsExactly("admin");
        page.reload().expect("no longer works");
    }

    @Test
    void anInvitationIsOnlyForItsAddressAndGoesWithItsSender() {
        Device invited = app.signUp();
        String invitation = admin.me()
                .post(path + "/invitations", "email", invited.email())
                .expect(201)
                .text("id");
        app.signUp().me().post("/invitations/" + invitation + "/accept").expect(404);
        assertThat(invited.me().get("/invitations").each("organization_name")).containsExactly("Team");
        invited.me().post("/invitations/" + invitation + "/accept").expect(200);
        admin.me().post(path + "/invitations", "email", invited.email()).expectProblem(409, "already_a_member");
        admin.me()
                .post(path + "/invitations", "email", newEmail(), "role", "admin")
                .expect(201);
        admin.me().patch(memberPath(member), "role", "admin").expect(200);
        member.me().delete(memberPath(admin)).expect(204);
        assertThat(app.manage().get(path + "/invitations").each("id")).isEmpty();
    }

    @Test
    void aMembersInvitationDoesNotOpenAnInviteOnlyAppWhereAnyoneCanFoundOne() {
        String email = newEmail();
        admin.me().post(path + "/invitations", "email", email).expect(201);
        app.manage().patch("", "sign_up", "invite_only").expect(200);
        String token = mailbox().next(email).token();
        app.api()
                .post("/sign-up", "email", email, "password", PASSWORD, "invitation_token", token)
                .expectProblem(403, "invitation_required");
        app.manage().patch("", "users_create_organizations", false).expect(200);
        member.me().post("/organizations", "name", "Mine").expectProblem(403, "permission_denied");
        app.api()
                .post("/sign-up", "email", email, "password", PASSWORD, "invitation_token", token)
                .expectStep("complete");
    }

    @Test
    void customClaimsFollowTheUserAndCannotReplaceOurs() {
        for (String reserved : List.of("sub", "org_role", "act", "scope", "cnf")) {
            app.manage()
                    .patch("", "access_token_claims", Map.of(reserved, "user.email"))
                    .expectInvalid("access_token_claims", "reserved");
        }
        app.manage()
                .patch("", "access_token_claims", Map.of("x", "user.password_hash"))
                .expect(400);
        app.manage()
                .patch(
                        "",
                        "access_token_claims",
                        Map.of(
                                "plan",
                                "user.private_metadata.plan",
                                "team",
                                "organization.name",
                                "none",
                                "user.username"))
                .expect(200);
        app.manage()
                .patch("/users/" + member.userId(), "private_metadata", Map.of("plan", Map.of("seats", 3)))
                .expect(200);
        assertThat(claims(app.device(activate(member, id))))
                .containsEntry("plan", Map.of("seats", 3L))
                .containsEntry("team", "Team")
                .doesNotContainKey("none");
        RelyingParty stranger = app.createClient("first_party", false);
        String token = stranger.exchange(new Surfer()
                        .open(stranger.authorizeUrl())
                        .signIn(member.email())
                        .press("Allow"))
                .getAccessToken()
                .getValue();
        assertThat(Jwts.claims(token).getClaims()).doesNotContainKey("plan");
    }

    @Test
    void anAdminRunsItFromTheAccountPage() {
        Surfer.Tab page = new Surfer()
                .open(app.issuer() + "/account")
                .signIn(admin.email())
                .click("Open")
                .expect("Team");
        String email = newEmail();
        assertThat(page.click("Invite someone")
                        .press("Invite as admin", "email", email)
                        .text())
                .contains(email);
        assertThat(page.reload().click("Revoke").press("Revoke it").text()).doesNotContain(email);
        assertThat(page.click("Leave").press("Leave").text()).contains("without an admin");
        page.click("Change role").press("Make them admin");
        assertThat(app.manage().get(memberPath(member)).text("role")).isEqualTo("admin");
        assertThat(page.click("Remove").press("Remove them").text()).doesNotContain(member.email());
        page.click("Rename")
                .press("Save", "name", "Crew")
                .expect("Crew")
                .click("Delete")
                .press("Delete it")
                .expect("Your account")
                .click("Create an organization")
                .press("Create", "name", "Next")
                .expect("Next");
    }
}
