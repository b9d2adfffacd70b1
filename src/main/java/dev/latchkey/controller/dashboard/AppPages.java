package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Chart;
import dev.latchkey.controller.dashboard.view.Facts;
import dev.latchkey.controller.dashboard.view.Snippet;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.text.Name;
import dev.latchkey.service.app.AppActivity;
import dev.latchkey.service.app.AppAdministration;
import dev.latchkey.service.app.AppCreation;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;

/** The list of Apps, and an App's beginning, overview and end. */
@Singleton
class AppPages implements Routes.Area {
    private static final Inputs NEW_APP = Inputs.of(
            TEXT.of("name", "Name", "Your users see it on the sign-in page and in mail.")
                    .needed(),
            QuickstartPage.PAGE);

    private final AppAdministration apps;
    private final AppCreation creation;
    private final AppActivity activity;
    private final QuickstartPage quickstart;
    private final UserPages users;
    private final PublicUrl publicUrl;

    AppPages(
            AppAdministration apps,
            AppCreation creation,
            AppActivity activity,
            QuickstartPage quickstart,
            UserPages users,
            PublicUrl publicUrl) {
        this.apps = apps;
        this.creation = creation;
        this.activity = activity;
        this.quickstart = quickstart;
        this.users = users;
        this.publicUrl = publicUrl;
    }

    @Override
    public void addTo(Routes routes) {
        routes.page("", this::list)
                .page("/apps", this::list)
                .form("/apps/new", this::newApp, this::create)
                .page("/apps/{app}", this::overview)
                .form("/apps/{app}/settings/delete", this::askToDelete, this::delete);
    }

    private View list(Visit visit) {
        return View.of(
                        "Apps",
                        "Each App has its own users, keys and sign-in pages.",
                        Card.of(visit.table(
                                "cursor",
                                page -> apps.list(visit.manager(), page),
                                List.of("App", "Sign-up", "Created"),
                                app -> List.of(
                                        Cell.link(app.name(), visit.at("/apps", app.id()))
                                                .over(app.id().value()),
                                        Cell.badge(
                                                app.settings()
                                                        .signUp()
                                                        .wireName()
                                                        .replace('_', ' '),
                                                Cell.Tone.NEUTRAL),
                                        Cell.time(app.createdAt())),
                                "Create your first App, and you get a snippet that puts sign-in on your page.")))
                .with(Action.primary("Create an App", visit.at("/apps/new")));
    }

    private View newApp(Visit visit) {
        return View.of(
                "Create an App",
                "Passwords, e-mail codes and passkeys start switched on.",
                Card.of(visit.editor(NEW_APP, "Create App", Map.of("page", QuickstartPage.DEFAULT_PAGE))));
    }

    private Result create(Visit visit) {
        RedirectUri page = QuickstartPage.pageIn(visit);
        AppSettings settings = visit.read(NEW_APP).take(AppSettings.class, AppSettings.DEFAULTS);
        AppCreation.Created created =
                creation.create(visit.manager(), QuickstartPage.atHome(settings, page), List.of(), visit.caller());
        quickstart.allow(created.app(), page, visit.caller());
        return new Result.ShownOnce(
                visit.at("/apps", created.app().id()) + "/quickstart",
                Card.of(
                        "Your App is ready",
                        "The snippet below needs none of these. They are for a server of yours: for machine tokens, or for sign-in once you add its redirect URI under Clients. The secret is shown only this once.",
                        new Snippet(
                                "Server credentials",
                                "ISSUER=" + publicUrl.issuer(created.app().id()) + "\nSERVER_CLIENT_ID="
                                        + created.client().client().id().value() + "\nSERVER_CLIENT_SECRET="
                                        + created.client().secret().value())));
    }

    private View overview(Visit visit) {
        App app = visit.app();
        String issuer = publicUrl.issuer(app.id());
        return View.of(
                        "Overview",
                        "The last 30 days of " + app.name() + ".",
                        Card.of(Chart.of(activity.of(app))),
                        Card.of("Newest users", "", users.newest(visit))
                                .with(Action.of("All users", visit.at("/users"))),
                        Card.of(
                                "Addresses",
                                "",
                                Facts.of("Issuer", Cell.code(issuer))
                                        .and("Sign-in page", Cell.link(issuer + Site.SIGN_IN, issuer + Site.SIGN_IN))
                                        .and("Keys for backends", Cell.code(issuer + "/.well-known/jwks.json"))))
                .with(Action.of("Open the quickstart", visit.at("/quickstart")));
    }

    private View askToDelete(Visit visit) {
        return visit.ask(
                "Delete " + visit.app().name() + "?",
                "Its users, organizations, keys and events are removed for good.",
                "Delete the App",
                TEXT.of("name", "Name", "Type the App's name to confirm.").needed());
    }

    private Result delete(Visit visit) {
        if (!visit.given()
                .required("name", Name::new)
                .equals(visit.app().settings().name())) {
            throw Refusal.invalid("name", "is not this App's");
        }
        apps.delete(visit.app(), visit.caller());
        return Result.deleted(visit.visitor().home());
    }
}
