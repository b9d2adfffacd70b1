package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.signin.Proof;
import dev.latchkey.service.signin.LinkConfirmation;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + LinkPage.CONFIRM)
public class ConfirmPage {
    private final Site site;
    private final LinkForms links;
    private final LinkConfirmation confirmation;
    private final Browser browser;
    private final Onward onward;

    ConfirmPage(Site site, LinkForms links, LinkConfirmation confirmation, Browser browser, Onward onward) {
        this.site = site;
        this.links = links;
        this.confirmation = confirmation;
        this.browser = browser;
        this.onward = onward;
    }

    @GET
    public Response show() {
        return links.show(this::screen);
    }

    @POST
    public Response confirm(byte[] body) {
        return links.submit(body, this::screen, (token, fields) -> {
            Proof proof = confirmation.confirm(
                    site.app(), token, fields.optional("password", Password::new), browser.caller(null));
            return onward.after(
                    proof,
                    Screen.of(
                            "confirmed", site.app().name(), proof.user().email().value()));
        });
    }

    private Screen screen(Token token) {
        LinkConfirmation.Prompt prompt = confirmation.look(site.app(), token, browser.caller(null));
        Form form = links.form(LinkPage.CONFIRM, token).submit("confirm");
        if (prompt.needsPassword()) {
            form.field(Field.knownEmail(prompt.email())).field(Field.currentPassword());
        }
        return Screen.of(
                        prompt.needsPassword() ? "confirm_with_password" : "confirm",
                        site.app().name(),
                        prompt.email().value())
                .form(form);
    }
}
