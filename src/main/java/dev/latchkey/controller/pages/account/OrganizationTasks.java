package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.organization.Member;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.Times;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.organization.MemberInvitations;
import dev.latchkey.service.organization.Members;
import dev.latchkey.service.organization.Organizations;
import dev.latchkey.service.organization.Roles;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.function.Consumer;
import java.util.function.Function;

/** What members do to their organization. A target is its id, and after a dot that of a member or an invitation. */
@Singleton
class OrganizationTasks {
    private final Organizations organizations;
    private final Members members;
    private final MemberInvitations invitations;
    private final Roles roles;

    OrganizationTasks(Organizations organizations, Members members, MemberInvitations invitations, Roles roles) {
        this.organizations = organizations;
        this.members = members;
        this.invitations = invitations;
        this.roles = roles;
    }

    @Produces
    AccountTask create() {
        return new AccountTask(
                "organization-new",
                false,
                visit -> named(visit, "", "create"),
                visit -> backTo(
                        visit,
                        organizations
                                .create(
                                        agent(visit),
                                        Organization.Details.of(visit.given().required("name", Name::new)),
                                        null)
                                .id()));
    }

    @Produces
    AccountTask rename() {
        return new AccountTask(
                "organization-name",
                false,
                visit -> named(visit, own(visit).organization().name(), "save"),
                visit -> backTo(
                        visit,
                        organizations
                                .rename(agent(visit), id(visit), visit.given().required("name", Name::new))
                                .id()));
    }

    @Produces
    AccountTask delete() {
        return AccountTask.removal(
                "organization-delete", false, visit -> organizations.delete(agent(visit), id(visit)));
    }

    @Produces
    AccountTask leave() {
        return AccountTask.removal(
                "organization-leave",
                false,
                visit -> members.remove(agent(visit), id(visit), visit.user().id()));
    }

    @Produces
    AccountTask join() {
        return new AccountTask(
                "organization-join",
                false,
                visit -> visit.confirm(Form.Look.PRIMARY),
                visit -> backTo(
                        visit,
                        invitations
                                .accept(visit.app(), visit.user(), visit.target(ChallengeId::new), visit.caller())
                                .organization()
                                .id()));
    }

    @Produces
    AccountTask invite() {
        return new AccountTask(
                "member-invite",
                false,
                visit -> Screen.of(
                                "account_member-invite",
                                Times.showSeconds(
                                        visit.holder().app().settings().invitationSeconds()))
                        .form(withRoles(visit, "invite_as")
                                .field(Field.email().filled(visit.given().raw("email")))),
                visit -> backTo(
                        visit,
                        invitations
                                .invite(
                                        agent(visit),
                                        id(visit),
                                        visit.given().required("email", Email::new),
                                        chosenRole(visit))
                                .organizationId()));
    }

    @Produces
    AccountTask changeRole() {
        return new AccountTask(
                "member-role",
                false,
                visit -> {
                    Member member = members.get(agent(visit), id(visit), within(visit, UserId::new));
                    return Screen.of(
                                    "account_member-role",
                                    member.user().email().value(),
                                    member.role().value())
                            .form(withRoles(visit, "make"));
                },
                visit -> {
                    members.changeRole(agent(visit), id(visit), within(visit, UserId::new), chosenRole(visit));
                    return backTo(visit, id(visit));
                });
    }

    @Produces
    AccountTask remove() {
        return removal("member-remove", visit -> members.remove(agent(visit), id(visit), within(visit, UserId::new)));
    }

    @Produces
    AccountTask revoke() {
        return removal(
                "member-revoke", visit -> invitations.revoke(agent(visit), id(visit), within(visit, ChallengeId::new)));
    }

    private static AccountTask removal(String name, Consumer<AccountVisit> remove) {
        return new AccountTask(name, false, visit -> visit.confirm(Form.Look.DANGER), visit -> {
            remove.accept(visit);
            return backTo(visit, id(visit));
        });
    }

    private static Screen named(AccountVisit visit, String stored, String button) {
        return Screen.of("account_" + visit.task())
                .form(visit.form()
                        .field(Field.of("name", "text", "off")
                                .filled(
                                        visit.given().has("name")
                                                ? visit.given().raw("name")
                                                : stored))
                        .submit(button));
    }

    private Form withRoles(AccountVisit visit, String label) {
        Form form = visit.form();
        roles.all(visit.app()).stream()
                .filter(own(visit).require(Permission.MANAGE_MEMBERS)::mayAssign)
                .forEach(role -> form.option(label, role.name()));
        return form;
    }

    private Membership own(AccountVisit visit) {
        return members.own(visit.holder(), id(visit));
    }

    private static RoleName chosenRole(AccountVisit visit) {
        return visit.given().required(Form.ACTION, RoleName::new);
    }

    private static Response backTo(AccountVisit visit, OrganizationId id) {
        return visit.site()
                .goTo(Site.page(
                        Site.ACCOUNT + "/" + OrganizationSections.PAGE,
                        null,
                        AccountVisit.TARGET,
                        id.value(),
                        "notice",
                        "saved"));
    }

    private static Agent agent(AccountVisit visit) {
        return Agent.of(visit.holder(), visit.caller());
    }

    private static OrganizationId id(AccountVisit visit) {
        return visit.target(target -> new OrganizationId(target.replaceFirst("\\..*", "")));
    }

    private static <T> T within(AccountVisit visit, Function<String, T> type) {
        return visit.target(target -> type.apply(target.substring(target.indexOf('.') + 1)));
    }
}
