package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.CHOICES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.JSON;
import static dev.latchkey.controller.dashboard.view.Input.Kind.LINES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static dev.latchkey.controller.dashboard.view.Input.Kind.PROSE;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;
import static java.util.stream.Collectors.joining;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Facts;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.Snippet;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.model.factor.Passkey;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.text.UserAgents;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.service.factor.FactorReset;
import dev.latchkey.service.factor.OwnFactors;
import dev.latchkey.service.factor.Passkeys;
import dev.latchkey.service.organization.Members;
import dev.latchkey.service.session.Sessions;
import dev.latchkey.service.signin.SupportSignIn;
import dev.latchkey.service.social.Identities;
import dev.latchkey.service.user.UserAdministration;
import dev.latchkey.service.user.UserRemoval;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** One user, and what support can do for them or to them. */
@Singleton
class UserDetailPages implements Routes.Area {
    private static final String USER = "/apps/{app}/users/{user}";
    private static final Inputs EDIT = UserPages.BASICS.and(
            TEXT.of("name", "Full name", "If it is not simply the first and the last name."),
            TEXT.of("phone_number", "Phone number"),
            PASSWORD.of("password", "New password", "Setting one ends their sessions."),
            Input.heading("Access"),
            LINES.of("roles", "Roles", "One on each line. They appear in access tokens."),
            TEXT.of("expires_at", "Expires at", "A time such as 2030-01-31T12:00:00Z."),
            CHOICES.of("required_actions", "At the next sign-in")
                    .among(Stream.of(
                            new Input.Option("set_password", "Choose a new password"),
                            new Input.Option("enroll_factor", "Set up a second factor"))),
            PROSE.of("notice", "Notice", "Shown once, at the next sign-in."),
            Input.heading("Metadata"),
            JSON.of("public_metadata", "Public metadata", "The user can read it."),
            JSON.of("private_metadata", "Private metadata", "Only you can read it."));

    private final UserStore store;
    private final UserAdministration users;
    private final UserPages list;
    private final UserRemoval removal;
    private final Sessions sessions;
    private final OwnFactors factors;
    private final FactorReset factorReset;
    private final Passkeys passkeys;
    private final Identities identities;
    private final Members members;
    private final SupportSignIn support;

    UserDetailPages(
            UserStore store,
            UserAdministration users,
            UserPages list,
            UserRemoval removal,
            Sessions sessions,
            OwnFactors factors,
            FactorReset factorReset,
            Passkeys passkeys,
            Identities identities,
            Members members,
            SupportSignIn support) {
        this.store = store;
        this.users = users;
        this.list = list;
        this.removal = removal;
        this.sessions = sessions;
        this.factors = factors;
        this.factorReset = factorReset;
        this.passkeys = passkeys;
        this.identities = identities;
        this.members = members;
        this.support = support;
    }

    @Override
    public void addTo(Routes routes) {
        routes.page(USER, this::show)
                .form(USER + "/edit", this::edit, this::save)
                .form(USER + "/impersonate", this::askToImpersonate, this::impersonate);
        ask(
                routes,
                "/ban",
                "Ban",
                "They are signed out everywhere, and cannot sign in until you lift the ban.",
                (visit, user) -> users.setBanned(visit.app(), user.id(), true, visit.caller()));
        ask(
                routes,
                "/unban",
                "Lift the ban on",
                "They can sign in again.",
                (visit, user) -> users.setBanned(visit.app(), user.id(), false, visit.caller()));
        ask(
                routes,
                "/reset-factors",
                "Reset the factors of",
                "Their second factors and passkeys are removed, and they are signed out. Make sure first that it is really they who ask.",
                (visit, user) -> factorReset.reset(visit.app(), user, visit.caller()));
        ask(
                routes,
                "/sign-out",
                "Sign out",
                "All their sessions end.",
                (visit, user) -> sessions.endAll(user, null, EndReason.REVOKED, visit.caller()));
        routes.form(
                USER + "/{session}",
                visit -> visit.ask(
                        "End this session of " + user(visit).email().value() + "?",
                        "That device has to sign in again.",
                        "End the session"),
                visit -> {
                    sessions.revoke(user(visit), visit.id("session", SessionId::new), visit.caller());
                    return Result.saved(visit.above());
                });
        routes.form(
                USER + "/delete",
                visit -> visit.ask(
                        "Delete " + user(visit).email().value() + "?",
                        "Their profile, sessions and memberships are removed for good.",
                        "Delete this user"),
                visit -> {
                    removal.delete(visit.app(), user(visit).id(), visit.caller());
                    return Result.deleted(visit.at("/users"));
                });
    }

    private void ask(Routes routes, String page, String verb, String consequence, BiConsumer<Visit, User> act) {
        routes.form(
                USER + page,
                visit -> visit.ask(verb + " " + user(visit).email().value() + "?", consequence, verb + " this user"),
                visit -> {
                    act.accept(visit, user(visit));
                    return Result.saved(visit.above());
                });
    }

    private View show(Visit visit) {
        User user = user(visit);
        String here = visit.here();
        return View.of(
                        user.profile().fullName().orElse(user.email().value()),
                        user.id().value(),
                        Card.of("Profile", "", profile(user)),
                        Card.of("Ways to sign in", "", waysIn(visit, user))
                                .with(
                                        Action.of("API keys", here + "/api-keys"),
                                        Action.danger("Reset factors", here + "/reset-factors")),
                        Card.of(
                                        "Sessions",
                                        "",
                                        visit.table(
                                                "cursor",
                                                page -> sessions.list(user, page),
                                                List.of("Device", "Last active", "Action"),
                                                session -> List.of(
                                                        Cell.of(
                                                                        session.impersonation() == null
                                                                                ? UserAgents.describe(
                                                                                        session.userAgent())
                                                                                : "Support")
                                                                .over(Cell.of(session.ipAddress())
                                                                        .text()),
                                                        Cell.time(session.lastActiveAt()),
                                                        Cell.action(
                                                                "End",
                                                                here + "/"
                                                                        + session.id()
                                                                                .value())),
                                                "They are not signed in anywhere. Signing them out also disconnects apps with offline access."))
                                .with(Action.danger("Sign out everywhere", here + "/sign-out")),
                        Card.of(
                                "Organizations",
                                "",
                                visit.table(
                                        "organizations",
                                        page -> members.of(user, page),
                                        List.of("Organization", "Role"),
                                        membership -> List.of(
                                                Cell.link(
                                                        membership
                                                                .organization()
                                                                .name(),
                                                        visit.at(
                                                                "/organizations",
                                                                membership
                                                                        .organization()
                                                                        .id())),
                                                Cell.of(membership.role().name())),
                                        "They are in none. Add them on an organization's page.")),
                        Card.of("Ban or delete", "A ban can be lifted. A deletion cannot be undone.")
                                .with(
                                        user.details().banned()
                                                ? Action.of("Lift the ban", here + "/unban")
                                                : Action.danger("Ban", here + "/ban"),
                                        Action.danger("Delete", here + "/delete")))
                .with(
                        Action.of(
                                "Events",
                                visit.at("/events?user_id=" + user.id().value())),
                        Action.of("Impersonate", here + "/impersonate"),
                        Action.primary("Edit", here + "/edit"));
    }

    private Facts profile(User user) {
        UserDetails details = user.details();
        return Facts.of("E-mail address", Cell.of(user.email()))
                .and("Status", list.status(user))
                .and("External id", Cell.of(details.externalId()))
                .and("Username", Cell.of(details.username()))
                .and("Roles", Cell.of(details.roles()))
                .and("Joined", Cell.time(user.createdAt()))
                .and("Last sign-in", Cell.time(user.lastSignInAt()))
                .and("Public metadata", Cell.code(details.publicMetadata().json()))
                .and("Private metadata", Cell.code(details.privateMetadata().json()));
    }

    private Facts waysIn(Visit visit, User user) {
        return Facts.of("Password", Cell.of(user.passwordHash() == null ? "Not set" : "Set"))
                .and(
                        "Passkeys",
                        Cell.of(passkeys.of(user).stream().map(Passkey::name).toList()))
                .and(
                        "Providers",
                        Cell.of(identities.of(user).stream()
                                .map(identity -> identity.external().provider())
                                .toList()))
                .and(
                        "Second factors",
                        Cell.of(factors.overview(visit.app(), user).methods().stream()
                                .map(method -> Texts.of("account.factor." + method.wireName()))
                                .collect(joining(", "))));
    }

    private View edit(Visit visit) {
        User user = user(visit);
        return View.of(
                "Edit " + user.email().value(),
                "",
                Card.of(visit.editor(EDIT, "Save", user.details(), user.profile(), user.duties())));
    }

    private Result save(Visit visit) {
        JsonBody body = visit.changes(EDIT);
        users.update(
                visit.app(),
                user(visit).id(),
                body.takePatch(UserDetails.class, UserDetails.DEFAULTS),
                body.takePatch(Profile.class, Profile.EMPTY),
                body.takePatch(Duties.class, Duties.NONE),
                body.takePatch(UserAdministration.NewPassword.class, new UserAdministration.NewPassword(null)),
                visit.caller());
        return Result.saved(visit.above());
    }

    private View askToImpersonate(Visit visit) {
        return visit.ask(
                "Impersonate " + user(visit).email().value() + "?",
                "You get a link that signs you in as this user for 15 minutes, or until you sign out here. It is logged, they can see it, and you cannot change their account.",
                "Get the link",
                TEXT.of("reason", "Reason", "Such as a ticket's number. It goes into the event."));
    }

    private Result impersonate(Visit visit) {
        Secret url = support.start(
                        visit.manager(),
                        visit.app(),
                        user(visit).id(),
                        SupportSignIn.DEFAULT_SECONDS,
                        visit.given().optional("reason", Name::new),
                        visit.caller())
                .url();
        return new Result.ShownOnce(
                visit.above(),
                Card.of(
                                "Your link is ready",
                                "It works once, within 5 minutes. A private window keeps your own session of this App.",
                                new Snippet("Link", url.value()))
                        .with(Action.primary("Open it here", url.value())));
    }

    private User user(Visit visit) {
        return store.get(visit.app(), visit.id("user", UserId::new));
    }
}
