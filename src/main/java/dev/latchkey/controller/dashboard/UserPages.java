package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static dev.latchkey.controller.dashboard.view.Input.Kind.SWITCH;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Search;
import dev.latchkey.controller.dashboard.view.Table;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.controller.http.JsonBody;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.text.SearchText;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.model.user.UserFilter;
import dev.latchkey.service.user.Invitations;
import dev.latchkey.service.user.UserAdministration;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** The list of users, and the ways to add one. */
@Singleton
class UserPages implements Routes.Area {
    static final Inputs BASICS = Inputs.of(
            TEXT.of("email", "E-mail address").needed(),
            SWITCH.of(
                    "email_verified",
                    "The address is verified",
                    "Otherwise they confirm it at their next sign-in, as they do a changed one."),
            TEXT.of("given_name", "First name"),
            TEXT.of("family_name", "Last name"),
            TEXT.of("username", "Username"));

    private static final Inputs NEW_USER = BASICS.and(PASSWORD.of(
            "password", "Password", "Without one, they sign in by e-mail code or set one with a reset link."));
    private static final Inputs INVITATION =
            Inputs.of(TEXT.of("email", "E-mail address").needed());
    private static final List<String> HEADINGS = List.of("User", "Status", "Last sign-in", "Joined");

    private final UserAdministration users;
    private final Invitations invitations;
    private final Clock clock;

    UserPages(UserAdministration users, Invitations invitations, Clock clock) {
        this.users = users;
        this.invitations = invitations;
        this.clock = clock;
    }

    static Cell linkTo(Visit visit, User user) {
        return Cell.link(user.email().value(), visit.at("/users", user.id()))
                .over(user.profile().fullName().orElse(""));
    }

    @Override
    public void addTo(Routes routes) {
        routes.page("/apps/{app}/users", this::list)
                .form(
                        "/apps/{app}/users/new",
                        visit -> View.of(
                                "Create a user", "No mail is sent.", Card.of(visit.editor(NEW_USER, "Create user"))),
                        this::create)
                .form("/apps/{app}/users/invitations", this::listInvitations, visit -> {
                    invitations.invite(visit.app(), visit.given().required("email", Email::new), visit.caller());
                    return Result.sent(visit.here());
                })
                .form(
                        "/apps/{app}/users/invitations/{invitation}",
                        visit -> visit.ask(
                                "Revoke the invitation of "
                                        + invitations
                                                .get(visit.app(), visit.id("invitation", ChallengeId::new))
                                                .email()
                                                .value()
                                        + "?",
                                "Its link stops working.",
                                "Revoke it"),
                        visit -> {
                            invitations.revoke(visit.app(), visit.id("invitation", ChallengeId::new), visit.caller());
                            return Result.deleted(visit.above());
                        });
    }

    Table newest(Visit visit) {
        return Table.of(
                users.search(visit.app(), UserFilter.matching(null), new PageRequest(5, null))
                        .data(),
                HEADINGS,
                user -> row(visit, user),
                "Nobody has signed up yet. Paste the quickstart's snippet into your page, and be the first.");
    }

    Cell status(User user) {
        return user.barredAt(clock.instant())
                .map(bar -> Cell.badge(bar == Problem.USER_BANNED ? "Banned" : "Expired", Cell.Tone.BAD))
                .orElse(
                        user.details().emailVerified()
                                ? Cell.badge("Active", Cell.Tone.GOOD)
                                : Cell.badge("Unverified", Cell.Tone.NEUTRAL));
    }

    private View list(Visit visit) {
        SearchText query = visit.filter("query", SearchText::new);
        return View.of(
                        "Users",
                        "Everyone who can sign in to " + visit.app().name() + ".",
                        Card.of(
                                new Search(
                                        "query",
                                        "Search by address, name, username or id",
                                        visit.given().raw("query")),
                                visit.table(
                                        "cursor",
                                        page -> users.search(visit.app(), UserFilter.matching(query), page),
                                        HEADINGS,
                                        user -> row(visit, user),
                                        query == null
                                                ? "Users appear here when they sign up. You can also create or invite one."
                                                : "Nobody matches. Try a shorter part of the address or name.")))
                .with(
                        Action.of("Invite", visit.here() + "/invitations"),
                        Action.primary("Create a user", visit.here() + "/new"));
    }

    private List<Cell> row(Visit visit, User user) {
        return List.of(linkTo(visit, user), status(user), Cell.time(user.lastSignInAt()), Cell.time(user.createdAt()));
    }

    private Result create(Visit visit) {
        JsonBody body = visit.read(NEW_USER);
        return Result.saved(visit.at(
                "/users",
                users.create(
                                visit.app(),
                                body.take(UserDetails.class, UserDetails.DEFAULTS),
                                body.take(Profile.class, Profile.EMPTY),
                                Duties.NONE,
                                body.rest(UserAdministration.NewPassword.class).password(),
                                visit.caller())
                        .id()));
    }

    private View listInvitations(Visit visit) {
        return View.of(
                "Invitations",
                "An invitation lets someone sign up, also where sign-up is by invitation only.",
                Card.of(visit.editor(INVITATION, "Send the invitation")),
                Card.of(
                        "Open invitations",
                        "",
                        visit.table(
                                "cursor",
                                page -> invitations.list(visit.app(), page),
                                List.of("Address", "Expires", "Action"),
                                invitation -> List.of(
                                        Cell.of(invitation.email()),
                                        Cell.time(invitation.expiresAt()),
                                        Cell.action("Revoke", visit.at("/users/invitations", invitation.id()))),
                                "None are open. Enter an address above to send one.")));
    }
}
