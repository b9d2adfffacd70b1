package dev.latchkey.service.organization;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.OrganizationInvitation;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.InvitationRepository;
import dev.latchkey.provider.database.MembershipRepository;
import dev.latchkey.provider.database.OrganizationRepository;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.app.SignUpPolicy;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.mail.Mailer;
import dev.latchkey.service.mail.StrangerMail;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Invitations to join an organization, which are accepted by their mailed link or by the signed-in owner of the address. */
@Singleton
public class MemberInvitations {
    private final InvitationRepository invitations;
    private final OrganizationRepository organizations;
    private final MembershipRepository memberships;
    private final UserRepository users;
    private final Challenges challenges;
    private final Members members;
    private final Roles roles;
    private final Access access;
    private final Mailer mailer;
    private final EventLog events;
    private final Clock clock;
    private final SignUpPolicy policy;
    private final StrangerMail strangers;

    MemberInvitations(
            InvitationRepository invitations,
            OrganizationRepository organizations,
            MembershipRepository memberships,
            UserRepository users,
            Challenges challenges,
            Members members,
            Roles roles,
            Access access,
            Mailer mailer,
            EventLog events,
            Clock clock,
            SignUpPolicy policy,
            StrangerMail strangers) {
        this.strangers = strangers;
        this.invitations = invitations;
        this.organizations = organizations;
        this.memberships = memberships;
        this.users = users;
        this.challenges = challenges;
        this.members = members;
        this.roles = roles;
        this.access = access;
        this.mailer = mailer;
        this.events = events;
        this.clock = clock;
        this.policy = policy;
    }

    public record Offer(OrganizationInvitation invitation, Organization organization) {}

    /** Inviting an address again replaces its earlier invitation. */
    public OrganizationInvitation invite(Agent agent, OrganizationId id, Email email, RoleName role) {
        App app = agent.app();
        access.open(agent, id).require(Permission.MANAGE_MEMBERS);
        mailer.takeAllowance(app, email, Purpose.ORGANIZATION_INVITATION, agent.caller());
        return access.change(agent, id, opened -> {
            opened.requireSayOver(roles.toAssign(app, role));
            Optional<User> known = users.find(app.id(), Identifier.of(email));
            if (known.flatMap(user -> memberships.find(app.id(), id, user.id())).isPresent()) {
                throw Refusal.at(Problem.ALREADY_A_MEMBER, "email", "belongs to a member already");
            }
            invitations.deleteTo(opened.organization(), email);
            Challenge link = challenges.send(
                    app,
                    new Challenge.Subject(Purpose.ORGANIZATION_INVITATION, email, null, null),
                    MailKind.ORGANIZATION_INVITATION,
                    opened.organization().name(),
                    agent.caller());
            OrganizationInvitation invitation = new OrganizationInvitation(
                    link.id(), id, email, role, agent.member(), link.createdAt(), link.expiresAt());
            invitations.insert(app.id(), invitation);
            // Asked after the insert, since this very invitation may be what admits them. A refusal rolls the mail
            // back.
            if (known.isEmpty()) {
                policy.objectionTo(app, email).ifPresent(problem -> {
                    throw notAdmitted(problem);
                });
            }
            events.record(
                    app.id(),
                    EventType.INVITATION_CREATED,
                    EventData.target(link.id()).in(id, role),
                    agent.caller());
            return invitation;
        });
    }

    public Page<OrganizationInvitation> list(Agent agent, OrganizationId id, PageRequest page) {
        return invitations.pageIn(
                access.open(agent, id).require(Permission.MANAGE_MEMBERS).organization(), clock.instant(), page);
    }

    public void revoke(Agent agent, OrganizationId id, ChallengeId invitationId) {
        access.change(agent, id, opened -> {
            opened.require(Permission.MANAGE_MEMBERS);
            OrganizationInvitation invitation = invitations
                    .findToRevoke(opened.organization(), invitationId, clock.instant())
                    .orElseThrow(() -> Refusal.notFound("invitation"));
            invitations.deleteTo(opened.organization(), invitation.email());
            events.record(
                    agent.app().id(),
                    EventType.INVITATION_REVOKED,
                    EventData.target(invitationId).in(id, invitation.role()),
                    agent.caller());
            return invitation;
        });
    }

    public Page<Offer> waitingFor(User user, PageRequest page) {
        return user.details().emailVerified()
                ? invitations.pageFor(user, clock.instant(), page).map(invitation -> offer(user.appId(), invitation))
                : Page.of(List.of());
    }

    /** Empty for an invitation to the App alone. */
    public Optional<Offer> behind(Challenge link) {
        return Optional.of(link)
                .filter(any -> link.purpose() == Purpose.ORGANIZATION_INVITATION)
                .map(any -> find(link.appId(), link.id())
                        .orElseThrow(() -> Refusal.because(
                                Problem.INVALID_TOKEN,
                                "the organization is gone, or the sender may no longer invite")));
    }

    /** The user who has the address that a link was sent to, proven or not. */
    public Optional<User> recipientOf(Challenge link) {
        return users.find(link.appId(), Identifier.of(link.email()));
    }

    public Membership accept(App app, User user, ChallengeId id, Caller caller) {
        Supplier<Offer> offer = () -> find(app.id(), id)
                .filter(found -> user.details().emailVerified()
                        && found.invitation().email().equals(user.email()))
                .orElseThrow(() -> Refusal.notFound("invitation"));
        // Read again under the lock, since it may have been revoked meanwhile.
        return access.change(
                Agent.tenant(app, caller),
                offer.get().organization().id(),
                opened -> join(app, user, offer.get(), caller));
    }

    /** Accepts by the link, for a user who has yet to sign in. Their next session will have the organization active. */
    public void acceptAndActivate(App app, User user, ChallengeId id, Caller caller) {
        users.setNextOrganization(
                app.id(),
                user.id(),
                accept(app, user, id, caller).organization().id());
        strangers.proven(app.id(), user.email());
    }

    /** The same for a new user, in the transaction that creates them. */
    public void joinAndActivate(App app, User user, Offer offer, Caller caller) {
        users.setNextOrganization(
                app.id(),
                user.id(),
                join(app, user, offer, caller).organization().id());
    }

    /** Call it in the transaction that spends the link. Someone who is a member already keeps their role. */
    private Membership join(App app, User user, Offer offer, Caller caller) {
        OrganizationId id = offer.organization().id();
        if (memberships.find(app.id(), id, user.id()).isEmpty()) {
            members.add(
                    Agent.tenant(app, caller.as(Actor.user(user.id()))),
                    id,
                    user.id(),
                    offer.invitation().role());
        }
        invitations.deleteTo(offer.organization(), offer.invitation().email());
        strangers.accepted(app, user);
        return memberships.find(app.id(), id, user.id()).orElseThrow();
    }

    private Optional<Offer> find(AppId app, ChallengeId id) {
        return invitations.find(app, id, clock.instant()).map(invitation -> offer(app, invitation));
    }

    public Offer offer(AppId app, OrganizationInvitation invitation) {
        return new Offer(
                invitation,
                organizations
                        .find(app, invitation.organizationId())
                        .orElseThrow(() -> Refusal.notFound("organization")));
    }

    private static Refusal notAdmitted(Problem problem) {
        return Refusal.at(
                problem,
                "email",
                switch (problem) {
                    case SIGN_UP_CLOSED -> "has no account, and sign-up is closed";
                    case INVITATION_REQUIRED -> "has no account, and only the App's owner can invite new people";
                    default -> "has no account, and is at a domain that this App does not take";
                });
    }
}
