package dev.latchkey.controller.pages.oauth;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.service.oauth.LogoutRequests;
import dev.latchkey.service.session.Sessions;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.Optional;

/** Asks before it signs out, unless a client shows an ID token of this very session (RP-Initiated Logout section 2). */
@Path("/apps/{app}" + Site.SIGN_OUT)
public class SignOutPage {
    private static final String REQUEST = "request";

    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final LogoutRequests requests;
    private final Sessions sessions;

    SignOutPage(Site site, Browser browser, Forms forms, LogoutRequests requests, Sessions sessions) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.requests = requests;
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

    private Response handle(Parameters given, boolean confirmed) {
        App app = site.app();
        LogoutRequests.Checked request;
        try {
            request = requests.check(
                    app,
                    given.optional("id_token_hint", Token::new),
                    given.optional("client_id", ClientId::new),
                    given.optional("post_logout_redirect_uri", text -> text));
        } catch (Refusal refusal) {
            return site.show(Screen.error(refusal).link(Link.of("sign_out", site.path(Site.SIGN_OUT))));
        }
        Optional<SignedIn> holder = browser.signedIn();
        Optional<SessionId> held = holder.map(signedIn -> signedIn.session().id());
        if (holder.isPresent() && !confirmed && !held.get().equals(request.session())) {
            return site.show(Screen.of(
                            "sign_out", app.name(), holder.get().user().email().value())
                    .form(form(given.encoded())));
        }
        // An ID token alone ends nothing, or whoever found an old one in a log could sign its user out.
        held.ifPresent(session -> sessions.signOut(app, session, browser.caller(null)));
        browser.forgetSession();
        RedirectUri returnTo = request.returnTo();
        if (returnTo != null) {
            return Site.leaveFor(returnTo.with(given.has("state") ? Map.of("state", given.raw("state")) : Map.of()));
        }
        return confirmed
                ? site.goTo(Site.SIGN_OUT)
                : site.show(
                        Screen.of("signed_out", app.name()).link(Link.of("sign_in_again", site.path(Site.SIGN_IN))));
    }

    private Form form(String request) {
        return forms.to(Site.SIGN_OUT).hidden(REQUEST, request).submit("sign_out");
    }
}
