package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.Device;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.service.signin.EmailCodeSignIn;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + LinkPage.SIGN_IN)
public class SignInLinkPage {
    private final Site site;
    private final LinkForms links;
    private final EmailCodeSignIn signIn;
    private final Browser browser;
    private final Onward onward;

    SignInLinkPage(Site site, LinkForms links, EmailCodeSignIn signIn, Browser browser, Onward onward) {
        this.site = site;
        this.links = links;
        this.signIn = signIn;
        this.browser = browser;
        this.onward = onward;
    }

    @GET
    public Response show() {
        return links.show(this::screen);
    }

    /** A client waits only in the browser that it sent here, so another one is not sent on to it. */
    @POST
    public Response signIn(byte[] body) {
        return links.submit(body, this::screen, (token, fields) -> {
            Device asker = signIn.behind(site.app(), token).device();
            Destination next = asker != null && browser.caller(null).isOn(asker) ? asker.next() : null;
            return onward.after(signIn.followLink(site.app(), token, browser.caller(next)), next);
        });
    }

    private Screen screen(Token token) {
        return Screen.of(
                        "sign_in_link",
                        site.app().name(),
                        signIn.behind(site.app(), token).email().value())
                .form(links.form(LinkPage.SIGN_IN, token).submit("sign_in"));
    }
}
