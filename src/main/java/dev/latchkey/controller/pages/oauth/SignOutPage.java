package dev.latchkey.controller.pages.oauth;

import static java.util.Objects.requireNonNull;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.http.RequestLimits;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.text.Texts;
import dev.latchkey.service.limit.Admission;
import dev.latchkey.service.session.Sessions;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;

/** Asks before it signs out, unless a faultless request shows an ID token and the browser holds no other session (RP-Initiated Logout section 2). */
@Path("/apps/{app}" + Site.SIGN_OUT)
public class SignOutPage {
    private static final String REQUEST = "request";

    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final Logouts logouts;
    private final Sessions sessions;

    SignOutPage(Site site, Browser browser, Forms forms, Logouts logouts, Sessions sessions) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.logouts = logouts;
        this.sessions = sessions;
    }

    @GET
    public Response show() {
        return handle(site.query(), false);
    }

    @POST
    public Response submit(byte[] body) {
        return forms.submit(
                body,
                fields -> Screen.of("stale").form(form(fields.raw(REQUEST))),
                fields -> handle(Parameters.parse(fields.raw(REQUEST)), true));
    }

    /** A client's POST comes without the session cookie if a browser sends it from another site, and the GET that follows has it. */
    Response receive(Parameters posted) {
        Logouts.Logout request = logouts.parse(site.app(), posted);
        // A backend may not follow the redirect, so it must have its result or its error before.
        if (request.fault() != null) {
            return handle(posted, false);
        }
        if (request.session() == null) {
            RequestLimits.of(site.http()).changesNothing();
        }
        signOut(request.session());
        return site.goTo("/oauth2/logout?" + Logouts.carried(posted));
    }

    private Response handle(Parameters given, boolean confirmed) {
        App app = site.app();
        Logouts.Logout request = logouts.parse(app, given);
        SignedIn holder = browser.signedIn().orElse(null);
        Admission admission = RequestLimits.of(site.http());
        if (holder != null) {
            admission.sentBy(holder.user().id());
        } else if (request.session() == null) {
            admission.changesNothing();
        }
        SessionId held = holder == null ? null : holder.session().id();
        if (!confirmed && (request.fault() != null || (held != null && !held.equals(request.session())))) {
            admission.changesNothing();
            return site.show(question(holder, request.fault()).form(form(Logouts.carried(given))));
        }
        signOut(held);
        signOut(request.session());
        browser.forgetSession();
        if (request.returnTo() != null) {
            return Site.leaveFor(request.returnTo());
        }
        return confirmed
                ? site.goTo(Site.SIGN_OUT)
                : site.show(
                        Screen.of("signed_out", app.name()).link(Link.of("sign_in_again", site.path(Site.SIGN_IN))));
    }

    /** Without a cookie the caller may be a program, which goes by the status. */
    private Screen question(@Nullable SignedIn holder, @Nullable Refusal fault) {
        if (holder == null) {
            return Screen.error(requireNonNull(fault)).footnote(Texts.of("sign_out.anyway"));
        }
        Screen screen =
                Screen.of("sign_out", site.app().name(), holder.user().email().value());
        return fault == null ? screen : screen.footnote(Texts.of("sign_out.faulty", fault.detail()));
    }

    private void signOut(@Nullable SessionId session) {
        if (session != null) {
            RequestLimits.of(site.http()).revokes(session.value());
            sessions.signOut(site.app(), session, browser.caller(null));
        }
    }

    private Form form(String request) {
        return forms.to(Site.SIGN_OUT).hidden(REQUEST, request).submit("sign_out");
    }
}
