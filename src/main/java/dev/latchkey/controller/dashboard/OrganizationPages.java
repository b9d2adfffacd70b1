package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICE;
import static dev.latchkey.controller.dashboard.view.Input.Kind.JSON;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.Search;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.organization.Member;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.text.SearchText;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.organization.MemberInvitations;
import dev.latchkey.service.organization.Members;
import dev.latchkey.service.organization.Organizations;
import dev.latchkey.service.organization.Roles;
import dev.latchkey.service.user.UserAdministration;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;

@Singleton
class OrganizationPages implements Routes.Area {
    private static final String LIST = "/apps/{app}/organizations";
    private static final String ONE = LIST + "/{organization}";
    private static final Inputs DETAILS = Inputs.of(
            TEXT.of("name", "Name").needed(),
            JSON.of("public_metadata", "Public metadata", "Members can read it."),
            JSON.of("private_metadata", "Private metadata", "Only you can read it."));

    private final Organizations organizations;
    private final Members members;
    private final MemberInvitations invitations;
    private final Roles roles;
    private final UserAdministration users;

    OrganizationPages(
            Organizations organizations,
            Members members,
            MemberInvitations invitations,
            Roles roles,
            UserAdministration users) {
        this.organizations = organizations;
        this.members = members;
        this.invitations = invitations;
        this.roles = roles;
        this.users = users;
    }

    @Override
    public void addTo(Routes routes) {
        routes.page(LIST, this::list)
                .form(
                        LIST + "/new",
                        visit -> View.of(
                                "Create an organization",
                                "You add its members next.",
                                Card.of(visit.editor(DETAILS, "Create organization"))),
                        visit -> Result.saved(visit.at(
                                "/organizations",
                                organizations
                                        .create(
                                                visit.tenant(),
                                                visit.read(DETAILS)
                                                        .take(
                                                                Organization.Details.class,
                                                                Organization.Details.DEFAULTS),
                                                null)
                                        .id())))
                .form(ONE, this::show, this::add)
                .form(
                        ONE + "/edit",
                        visit -> View.of(
                                "Edit " + organization(visit).name(),
                                "",
                                Card.of(visit.editor(
                                        DETAILS, "Save", organization(visit).details()))),
                        visit -> {
                            organizations.update(
                                    visit.tenant(),
                                    id(visit),
                                    visit.changes(DETAILS)
                                                    .takePatch(
                                                            Organization.Details.class, Organization.Details.DEFAULTS)
                                            ::applyTo);
                            return Result.saved(visit.above());
                        })
                .form(
                        ONE + "/delete",
                        visit -> visit.ask(
                                "Delete " + organization(visit).name() + "?",
                                "Its memberships and invitations go too. Its members stay users.",
                                "Delete the organization"),
                        visit -> {
                            organizations.delete(visit.tenant(), id(visit));
                            return Result.deleted(visit.at("/organizations"));
                        });
        addMemberPages(routes);
    }

    private void addMemberPages(Routes routes) {
        routes.form(ONE + "/{user}", this::showMember, visit -> {
                    members.changeRole(
                            visit.tenant(),
                            id(visit),
                            visit.id("user", UserId::new),
                            visit.given().required("role", RoleName::new));
                    return Result.saved(visit.above());
                })
                .form(
                        ONE + "/{user}/remove",
                        visit -> visit.ask(
                                "Remove " + member(visit).user().email().value() + "?",
                                "Their next access token no longer names this organization.",
                                "Remove this member"),
                        visit -> {
                            members.remove(visit.tenant(), id(visit), visit.id("user", UserId::new));
                            return Result.deleted(visit.at("/organizations", id(visit)));
                        })
                .form(
                        ONE + "/revoke",
                        visit -> visit.ask(
                                "Revoke an invitation to " + organization(visit).name() + "?",
                                "Its link stops working.",
                                "Revoke it",
                                CHOICE.of("invitation", "Invitation")
                                        .among(invitations
                                                .list(
                                                        visit.tenant(),
                                                        id(visit),
                                                        new PageRequest(PageRequest.MAX_LIMIT, null))
                                                .data()
                                                .stream()
                                                .filter(open -> open.id()
                                                        .value()
                                                        .equals(visit.given().raw("invitation")))
                                                .map(open -> new Input.Option(
                                                        open.id().value(),
                                                        open.email().value())))),
                        visit -> {
                            invitations.revoke(
                                    visit.tenant(), id(visit), visit.given().required("invitation", ChallengeId::new));
                            return Result.deleted(visit.above());
                        });
    }

    private View list(Visit visit) {
        SearchText query = visit.filter("query", SearchText::new);
        return View.of(
                        "Organizations",
                        "Teams of users, each with its own members and their roles.",
                        Card.of(
                                new Search(
                                        "query", "Search by name", visit.given().raw("query")),
                                visit.table(
                                        "cursor",
                                        page -> organizations.search(visit.app(), query, page),
                                        List.of("Organization", "Created"),
                                        organization -> List.of(
                                                Cell.link(
                                                                organization.name(),
                                                                visit.at("/organizations", organization.id()))
                                                        .over(organization.id().value()),
                                                Cell.time(organization.createdAt())),
                                        query == null
                                                ? "Create one here, or let users create theirs from the organization switcher."
                                                : "None matches. Try a shorter part of the name.")))
                .with(
                        Action.of("Roles", visit.here() + "/roles"),
                        Action.primary("Create an organization", visit.here() + "/new"));
    }

    private View show(Visit visit) {
        Organization organization = organization(visit);
        String here = visit.here();
        boolean isEmpty = members.list(visit.tenant(), organization.id(), new PageRequest(1, null))
                .data()
                .isEmpty();
        Inputs newcomer = Inputs.of(
                TEXT.of("email", "E-mail address").needed(),
                role(visit),
                SWITCH.of("directly", "Add an existing user at once", "Otherwise they are mailed an invitation."));
        return View.of(
                        organization.name(),
                        organization.id().value(),
                        Card.of(
                                "Members",
                                "",
                                visit.table(
                                        "cursor",
                                        page -> members.list(visit.tenant(), organization.id(), page),
                                        List.of("User", "Role", "Joined", "Action"),
                                        member -> List.of(
                                                UserPages.linkTo(visit, member.user()),
                                                member.user().details().banned()
                                                        ? Cell.badge(
                                                                member.role().value() + ", banned", Cell.Tone.BAD)
                                                        : Cell.badge(
                                                                member.role().value(), Cell.Tone.NEUTRAL),
                                                Cell.time(member.createdAt()),
                                                Cell.action(
                                                        "Change",
                                                        here + "/"
                                                                + member.user()
                                                                        .id()
                                                                        .value())),
                                        "Nobody is in it yet. Add its first admin below.")),
                        Card.of(
                                "Add a member",
                                "",
                                visit.editor(
                                        newcomer,
                                        "Add member",
                                        Map.of("role", isEmpty ? RoleName.ADMIN : RoleName.MEMBER))),
                        Card.of(
                                "Open invitations",
                                "",
                                visit.table(
                                        "invitations",
                                        page -> invitations.list(visit.tenant(), organization.id(), page),
                                        List.of("Address", "Role", "Expires", "Action"),
                                        invitation -> List.of(
                                                Cell.of(invitation.email()),
                                                Cell.of(invitation.role()),
                                                Cell.time(invitation.expiresAt()),
                                                Cell.action(
                                                        "Revoke",
                                                        here + "/revoke?invitation="
                                                                + invitation
                                                                        .id()
                                                                        .value())),
                                        "None are open. Enter an address above to send one.")))
                .with(
                        Action.danger("Delete", here + "/delete"),
                        Action.of("API keys", here + "/api-keys"),
                        Action.of("Edit", here + "/edit"));
    }

    private Result add(Visit visit) {
        Email email = visit.given().required("email", Email::new);
        RoleName role = visit.given().required("role", RoleName::new);
        if (!visit.given().has("directly")) {
            invitations.invite(visit.tenant(), id(visit), email, role);
            return Result.sent(visit.here());
        }
        members.add(
                visit.tenant(),
                id(visit),
                users.withAddress(visit.app(), email)
                        .orElseThrow(() -> Refusal.invalid("email", "is not a user's"))
                        .id(),
                role);
        return Result.saved(visit.here());
    }

    private View showMember(Visit visit) {
        Member member = member(visit);
        return View.of(
                        member.user().email().value(),
                        "A member of " + organization(visit).name() + ".",
                        Card.of(visit.editor(Inputs.of(role(visit)), "Save", Map.of("role", member.role()))))
                .with(Action.danger("Remove", visit.here() + "/remove"));
    }

    private Input role(Visit visit) {
        return CHOICE.of("role", "Role")
                .among(roles.all(visit.app()).stream()
                        .map(role -> role.name().value())
                        .toList());
    }

    private Member member(Visit visit) {
        return members.get(visit.tenant(), id(visit), visit.id("user", UserId::new));
    }

    private Organization organization(Visit visit) {
        return organizations.get(visit.tenant(), id(visit));
    }

    private static OrganizationId id(Visit visit) {
        return visit.id("organization", OrganizationId::new);
    }
}
