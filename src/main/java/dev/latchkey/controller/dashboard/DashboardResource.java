package dev.latchkey.controller.dashboard;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.SignInPage;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Texts;
import dev.latchkey.service.app.AppAdministration;
import jakarta.enterprise.inject.Instance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Every page of the dashboard passes here, so none can skip the sign-in, the check of its App or that of its form. */
@Path(Destination.DASHBOARD)
public class DashboardResource {
    private final Site site;
    private final Forms forms;
    private final Visitors visitors;
    private final Frames frames;
    private final AppAdministration apps;
    private final Routes routes = new Routes();

    public DashboardResource(
            Site site,
            Forms forms,
            Visitors visitors,
            Frames frames,
            AppAdministration apps,
            Instance<Routes.Area> areas) {
        this.site = site;
        this.forms = forms;
        this.visitors = visitors;
        this.frames = frames;
        this.apps = apps;
        areas.forEach(area -> area.addTo(routes));
    }

    @GET
    public Response showHome() {
        return show();
    }

    @GET
    @Path("/{page:.+}")
    public Response show() {
        return open(
                path(),
                site.query(),
                (route, visit) -> frames.render(visit, route.view().apply(visit), ""));
    }

    @POST
    @Path("/{page:.+}")
    public Response submit(byte[] body) {
        return open(path(), forms.readFromOwnPage(body), this::act);
    }

    private Response act(Routes.Route route, Visit visit) {
        Result result;
        try {
            forms.requireToken(visit.given());
            result = Optional.ofNullable(route.act())
                    .orElseThrow(() -> Refusal.of(Problem.METHOD_NOT_ALLOWED))
                    .apply(visit);
        } catch (Refusal refusal) {
            return showAgain(route, visit.refused(refusal));
        } catch (InvalidValue invalid) {
            return showAgain(
                    route,
                    visit.refused(Refusal.invalid(requireNonNullElse(invalid.field(), "A value"), invalid.reason())));
        }
        if (result instanceof Result.ShownOnce once) {
            return open(
                    once.path().substring(visit.visitor().home().length()), Parameters.parse(null), (target, next) -> {
                        View view = target.view().apply(next);
                        view.cards().add(0, once.secret());
                        return frames.render(next, view, once.path());
                    });
        }
        Result.Redirect redirect = (Result.Redirect) result;
        return Site.leaveFor(redirect.path() + "?notice=" + redirect.notice().wireName());
    }

    private Response showAgain(Routes.Route route, Visit visit) {
        View view = route.view().apply(visit);
        if (requireNonNull(visit.refusal()).problem() == Problem.RECENT_SIGN_IN_REQUIRED) {
            view.cards()
                    .add(
                            0,
                            Card.of(
                                            "Confirm that it is you",
                                            "You come back to this page. To keep what you have typed, sign in from another tab and then send the form again.")
                                    .with(Action.primary("Sign in again", site.path(signInAgain(visit)))));
        }
        return frames.render(visit, view, "");
    }

    private static String signInAgain(Visit visit) {
        return Site.page(
                Site.SIGN_IN,
                destination(visit.path()),
                SignInPage.AGAIN,
                "1",
                "notice",
                "confirm_identity",
                "login_hint",
                visit.manager().requireOwner().user().email().value());
    }

    private static @Nullable Destination destination(String path) {
        return InvalidValue.ifValid(() -> new Destination(Destination.DASHBOARD + path))
                .orElse(null);
    }

    private Response open(String path, Parameters given, BiFunction<Routes.Route, Visit, Response> page) {
        Visit.Visitor visitor;
        try {
            visitor = visitors.current().orElse(null);
        } catch (Refusal refusal) {
            if (refusal.problem() != Problem.ACCOUNT_SUSPENDED) {
                throw refusal;
            }
            return site.show(Screen.of("suspended")
                    .failed(refusal)
                    .link(Link.of("open_account", site.path(Site.ACCOUNT)))
                    .link(Link.of("sign_out", site.path(Site.SIGN_OUT))));
        }
        if (visitor == null) {
            return site.goTo(Site.page(Site.SIGN_IN, destination(path), SignInPage.AGAIN, "1"));
        }
        Visit visit = new Visit(visitor, path, Map.of(), null, given, null);
        try {
            Routes.Match match = routes.find(path).orElseThrow(() -> Refusal.notFound("page"));
            visit = new Visit(visitor, path, match.ids(), null, given, null);
            if (match.ids().containsKey("app")) {
                visit = new Visit(
                        visitor,
                        path,
                        match.ids(),
                        apps.open(visitor.manager(), visit.id("app", AppId::new)),
                        given,
                        null);
            }
            return page.apply(match.route(), visit);
        } catch (Refusal refusal) {
            if (refusal.problem() == Problem.RECENT_SIGN_IN_REQUIRED) {
                return site.goTo(signInAgain(visit));
            }
            return frames.render(
                    visit.refused(refusal),
                    View.of(Texts.of("page.error.title"), "").with(Action.of("Go back", visit.at(""))),
                    "");
        }
    }

    private String path() {
        return site.http()
                .normalizedPath()
                .substring(Destination.DASHBOARD.length())
                .replaceFirst("/$", "");
    }
}
