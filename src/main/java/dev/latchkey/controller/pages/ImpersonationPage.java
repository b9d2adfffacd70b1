package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.text.Times;
import dev.latchkey.service.signin.SupportSignIn;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + LinkPage.IMPERSONATE)
public class ImpersonationPage {
    private final Site site;
    private final LinkForms links;
    private final SupportSignIn support;
    private final Onward onward;

    ImpersonationPage(Site site, LinkForms links, SupportSignIn support, Onward onward) {
        this.site = site;
        this.links = links;
        this.support = support;
        this.onward = onward;
    }

    @GET
    public Response show() {
        return links.show(this::screen);
    }

    @POST
    public Response signIn(byte[] body) {
        return links.submit(
                body, this::screen, (token, fields) -> onward.after(support.followLink(site.app(), token), null));
    }

    private Screen screen(Token token) {
        SignedIn holder = support.behind(site.app(), token);
        return Screen.of(
                        "impersonate",
                        site.app().name(),
                        holder.user().email().value(),
                        Times.show(holder.session().expiresAt()))
                .form(links.form(LinkPage.IMPERSONATE, token).submit("continue"));
    }
}
