package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Section;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.list.Cursor;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.organization.Member;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.user.User;
import dev.latchkey.service.organization.MemberInvitations;
import dev.latchkey.service.organization.Members;
import dev.latchkey.service.organization.Organizations;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user's organizations on the account page, and the page of one of them. What their role does not allow is left out. */
@Singleton
class OrganizationSections {
    static final String PAGE = "organization";

    private static final PageRequest ALL = new PageRequest(PageRequest.MAX_LIMIT, null);

    private final Members members;
    private final MemberInvitations invitations;
    private final Organizations organizations;
    private final AccountLinks to;
    private final ApiKeyTasks apiKeys;

    OrganizationSections(
            Members members,
            MemberInvitations invitations,
            Organizations organizations,
            AccountLinks to,
            ApiKeyTasks apiKeys) {
        this.apiKeys = apiKeys;
        this.members = members;
        this.invitations = invitations;
        this.organizations = organizations;
        this.to = to;
    }

    Section ofUser(SignedIn holder) {
        Section section = Section.of("organizations");
        members.of(holder.user(), ALL)
                .data()
                .forEach(membership -> section.with(Section.Row.of(
                                membership.organization().name(),
                                membership.role().name().value())
                        .with(to.link(
                                "manage", PAGE, membership.organization().id().value()))));
        invitations
                .waitingFor(holder.user(), ALL)
                .data()
                .forEach(offer -> section.with(Section.Row.of(
                                offer.organization().name(),
                                Texts.of(
                                        "account.invited",
                                        offer.invitation().role().value()))
                        .with(to.button(
                                "join",
                                "organization-join",
                                offer.invitation().id().value()))));
        return organizations.areOpenToUsers(holder.app())
                ? section.with(to.link("new_organization", "organization-new", ""))
                : section;
    }

    List<Section> of(Agent agent, Membership own, @Nullable Cursor cursor) {
        String id = own.organization().id().value();
        Section itself = Section.of("organization").with(to.link("leave", "organization-leave", id));
        if (own.may(Permission.UPDATE)) {
            itself.with(to.link("rename", "organization-name", id));
        }
        if (own.may(Permission.DELETE)) {
            itself.with(to.link("delete_organization", "organization-delete", id));
        }
        return Stream.of(
                        members(agent, own, cursor),
                        invitations(agent, own),
                        own.may(Permission.MANAGE_API_KEYS)
                                ? apiKeys.section(
                                        agent,
                                        ApiKey.Owner.of(own.organization().id()))
                                : Section.of("api_keys"),
                        itself)
                .filter(section -> !section.isEmpty())
                .toList();
    }

    private Section members(Agent agent, Membership own, @Nullable Cursor cursor) {
        Section section = Section.of("members");
        if (!own.may(Permission.READ_MEMBERS)) {
            return section;
        }
        OrganizationId id = own.organization().id();
        Page<Member> page = members.list(agent, id, new PageRequest(PageRequest.DEFAULT_LIMIT, cursor));
        for (Member member : page.data()) {
            User user = member.user();
            Section.Row row = Section.Row.of(
                    user.profile().fullName().map(name -> name + " · ").orElse("")
                            + user.email().value(),
                    member.role().value());
            String target = id.value() + "." + user.id().value();
            section.with(
                    own.may(Permission.MANAGE_MEMBERS) && !user.id().equals(own.userId())
                            ? row.with(to.link("change_role", "member-role", target))
                                    .with(to.link("remove", "member-remove", target))
                            : row);
        }
        Cursor next = page.nextCursor();
        return next == null
                ? section
                : section.with(Link.of(
                        "older", "?" + Urls.query(Map.of(AccountVisit.TARGET, id.value(), "cursor", next.value()))));
    }

    private Section invitations(Agent agent, Membership own) {
        Section section = Section.of("invitations");
        if (!own.may(Permission.MANAGE_MEMBERS)) {
            return section;
        }
        OrganizationId id = own.organization().id();
        invitations
                .list(agent, id, ALL)
                .data()
                .forEach(invitation -> section.with(Section.Row.of(
                                invitation.email().value(), invitation.role().value())
                        .with(to.link(
                                "revoke",
                                "member-revoke",
                                id.value() + "." + invitation.id().value()))));
        return section.with(to.link("invite", "member-invite", id.value()));
    }
}
