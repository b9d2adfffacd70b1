package dev.latchkey.controller.pages.oauth;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.controller.pages.Browser;
import dev.latchkey.controller.pages.Forms;
import dev.latchkey.controller.pages.SignInPage;
import dev.latchkey.controller.pages.Site;
import dev.latchkey.model.authorization.AuthorizationRequest;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.user.User;
import dev.latchkey.service.oauth.Authorization;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Optional;

@Path("/apps/{app}" + AuthorizationReplies.CONSENT)
public class ConsentPage {
    private static final String REQUEST = "request";
    private static final String USER = "user";

    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final AuthorizationReplies replies;
    private final Authorization authorization;

    ConsentPage(Site site, Browser browser, Forms forms, AuthorizationReplies replies, Authorization authorization) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.replies = replies;
        this.authorization = authorization;
    }

    @GET
    public Response show() {
        return ask(site.query());
    }

    @POST
    public Response submit(byte[] body) {
        return forms.submit(
                body,
                fields -> Screen.of("stale").form(form(fields.raw(REQUEST)).submit("continue")),
                fields -> {
                    Parameters given = Parameters.parse(fields.raw(REQUEST));
                    // Someone else may have signed in, in another tab, since the question was shown.
                    Optional<SignedIn> holder = browser.signedIn()
                            .filter(asked -> asked.user().id().value().equals(fields.raw(USER)));
                    return holder.isEmpty()
                            ? ask(given)
                            : replies.handle(given, (request, resolved) -> {
                                if (!fields.raw(Form.ACTION).equals("allow")) {
                                    throw new OAuthRefusal(
                                            OAuthRefusal.Code.ACCESS_DENIED, "The user did not consent.");
                                }
                                return replies.follow(
                                        authorization.approve(site.app(), request, holder.get(), browser.caller(null)),
                                        request,
                                        resolved);
                            });
                });
    }

    private Response ask(Parameters arrived) {
        return replies.handle(arrived, (request, given) -> {
            Authorization.Decision decision =
                    authorization.decide(site.app(), request, browser.signedIn().orElse(null));
            return decision instanceof Authorization.Decision.AskConsent ask
                    ? site.show(screen(request, ask.holder().user(), AuthorizationRequests.carried(given)))
                    : replies.follow(decision, request, given);
        });
    }

    private Screen screen(AuthorizationRequest request, User user, Parameters given) {
        Client client = request.client();
        Screen screen = Screen.of(
                        "consent",
                        site.app().name(),
                        client.displayName(),
                        user.email().value())
                .form(form(given.encoded())
                        .hidden(USER, user.id().value())
                        .submit("allow")
                        .button("deny", Form.Look.SECONDARY))
                .footnote(Texts.of(
                        "page.consent.footnote", request.callback().uri().site()));
        ConsentDetails.addTo(
                screen,
                site.app(),
                client,
                Audience.withoutMarks(request.toConsentTo()),
                request.target().audience());
        if (client.isSelfDescribed() && !request.callback().uri().isHttps()) {
            screen.warning(Texts.of("consent.local"));
        }
        return screen.link(Link.of(
                "switch",
                site.path(Site.page(
                        Site.SIGN_IN,
                        new Destination(AuthorizationReplies.AUTHORIZE + "?" + given.encoded()),
                        SignInPage.AGAIN,
                        "1"))));
    }

    private Form form(String request) {
        return forms.to(AuthorizationReplies.CONSENT).hidden(REQUEST, request);
    }
}
