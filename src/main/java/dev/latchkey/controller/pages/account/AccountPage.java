package dev.latchkey.controller.pages.account;

import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Reply;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.html.Screens;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.http.RequestLimits;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.SignInPage;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.controller.view.PersonalData;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Cursor;
import dev.latchkey.model.organization.Agent;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.organization.Members;
import dev.latchkey.service.user.RecentSignIn;
import jakarta.enterprise.inject.Instance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jboss.resteasy.reactive.RestPath;

@Path("/apps/{app}" + Site.ACCOUNT)
public class AccountPage {
    private final Site site;
    private final Screens screens;
    private final Browser browser;
    private final Forms forms;
    private final AccountOverview overview;
    private final PersonalData personalData;
    private final RecentSignIn recentSignIn;
    private final Instance<AccountTask> tasks;
    private final Members members;
    private final OrganizationSections organizations;

    AccountPage(
            Site site,
            Screens screens,
            Browser browser,
            Forms forms,
            AccountOverview overview,
            PersonalData personalData,
            RecentSignIn recentSignIn,
            Instance<AccountTask> tasks,
            Members members,
            OrganizationSections organizations) {
        this.organizations = organizations;
        this.members = members;
        this.site = site;
        this.screens = screens;
        this.browser = browser;
        this.forms = forms;
        this.overview = overview;
        this.personalData = personalData;
        this.recentSignIn = recentSignIn;
        this.tasks = tasks;
    }

    @GET
    public Response show() {
        return whenSignedIn(Site.ACCOUNT, holder -> {
            Screen screen = Screen.of(
                            "account",
                            holder.app().name(),
                            holder.user().email().value())
                    .notice(
                            holder.session().impersonation() == null
                                    ? site.query().raw("notice")
                                    : "impersonated");
            site.home().ifPresent(screen::link);
            return screens.account(holder.app(), screen, overview.sections(holder))
                    .toResponse();
        });
    }

    @GET
    @Path("/data")
    public Response download() {
        return whenSignedIn(
                Site.ACCOUNT,
                holder -> Reply.of(200, MediaType.APPLICATION_JSON, Json.write(personalData.of(holder)))
                        .with("Content-Disposition", "attachment; filename=\"my-data.json\"")
                        .toResponse());
    }

    @GET
    @Path("/" + OrganizationSections.PAGE)
    public Response showOrganization() {
        Parameters query = site.query();
        OrganizationId id = query.required(AccountVisit.TARGET, OrganizationId::new);
        return whenSignedIn(
                Site.page(Site.ACCOUNT + "/" + OrganizationSections.PAGE, null, AccountVisit.TARGET, id.value()),
                holder -> {
                    Membership own = members.own(holder, id);
                    Screen screen = Screen.of(
                                    "organization",
                                    own.organization().name(),
                                    own.role().name().value())
                            .notice(query.raw("notice"))
                            .link(Link.of("account", site.path(Site.ACCOUNT)));
                    site.home().ifPresent(screen::link);
                    return screens.account(
                                    holder.app(),
                                    screen,
                                    organizations.of(
                                            Agent.of(holder, browser.caller(null)),
                                            own,
                                            query.optional("cursor", Cursor::new)))
                            .toResponse();
                });
    }

    @GET
    @Path("/{task}")
    public Response showTask(@RestPath String task) {
        Parameters query = site.query();
        return run(task, query, (found, visit) -> site.show(screen(found, visit)));
    }

    @POST
    @Path("/{task}")
    public Response doTask(@RestPath String task, byte[] body) {
        return run(
                task,
                Parameters.ofForm(site.http(), body),
                (found, visit) -> forms.submit(
                        body,
                        fields -> screen(found, visit),
                        fields -> found.act().apply(visit)));
    }

    /** Whoever must sign in first comes back to the task's page, and nothing is done until they confirm it there. */
    private Response run(String name, Parameters given, BiFunction<AccountTask, AccountVisit, Response> page) {
        AccountTask task = tasks.stream()
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("page"));
        String here = Site.page(Site.ACCOUNT + "/" + name, null, AccountVisit.TARGET, given.raw(AccountVisit.TARGET));
        return whenSignedIn(here, holder -> {
            holder.requireInPerson();
            if (task.needsRecentSignIn() && !recentSignIn.isRecent(holder)) {
                return site.goTo(Site.page(
                        Site.SIGN_IN,
                        new Destination(here),
                        SignInPage.AGAIN,
                        "1",
                        "notice",
                        "confirm_identity",
                        "login_hint",
                        holder.user().email().value()));
            }
            Caller caller = browser.caller(new Destination(Site.ACCOUNT))
                    .as(Actor.user(holder.user().id()));
            return page.apply(task, new AccountVisit(site, forms, name, holder, given, caller));
        });
    }

    private Screen screen(AccountTask task, AccountVisit visit) {
        return task.screen().apply(visit).link(Link.of("account", site.path(Site.ACCOUNT)));
    }

    private Response whenSignedIn(String here, Function<SignedIn, Response> page) {
        Optional<SignedIn> holder = browser.signedIn();
        Admission admission = RequestLimits.of(site.http());
        holder.ifPresentOrElse(known -> admission.sentBy(known.user().id()), admission::changesNothing);
        return holder.map(page).orElseGet(() -> site.goTo(Site.page(Site.SIGN_IN, new Destination(here))));
    }
}
