package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.service.signin.PasswordReset;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + LinkPage.RESET_PASSWORD)
public class ResetPasswordPage {
    private final Site site;
    private final LinkForms links;
    private final PasswordReset reset;
    private final Browser browser;
    private final Onward onward;

    ResetPasswordPage(Site site, LinkForms links, PasswordReset reset, Browser browser, Onward onward) {
        this.site = site;
        this.links = links;
        this.reset = reset;
        this.browser = browser;
        this.onward = onward;
    }

    @GET
    public Response show() {
        return links.show(this::screen);
    }

    @POST
    public Response reset(byte[] body) {
        return links.submit(
                body,
                this::screen,
                (token, fields) -> onward.after(
                        reset.resetOnPage(
                                site.app(), token, fields.required("password", Password::new), browser.caller(null)),
                        Screen.of("password_set", site.app().name()),
                        "password_set"));
    }

    private Screen screen(Token token) {
        return Screen.of("reset", site.app().name())
                .form(links.passwordForm(LinkPage.RESET_PASSWORD, token, reset.behind(site.app(), token))
                        .submit("set_password"));
    }
}
