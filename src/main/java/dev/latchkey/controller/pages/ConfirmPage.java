package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.signin.Proof;
import dev.latchkey.model.user.User;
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
    private final Forms forms;

    ConfirmPage(
            Site site, LinkForms links, LinkConfirmation confirmation, Browser browser, Onward onward, Forms forms) {
        this.site = site;
        this.links = links;
        this.confirmation = confirmation;
        this.browser = browser;
        this.onward = onward;
        this.forms = forms;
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
            return proof.signIn() == null
                    ? withoutSignIn(proof.user())
                    : onward.after(
                            proof, Screen.of("confirmed_signed_in", site.app().name()), "");
        });
    }

    private Response withoutSignIn(User user) {
        if (browser.signedIn()
                .filter(holder -> holder.user().id().equals(user.id()))
                .isPresent()) {
            return site.goTo(Site.page(Site.ACCOUNT, null, "notice", "saved"));
        }
        Screen screen = Screen.of("confirmed", site.app().name(), user.email().value());
        return site.show(
                user.passwordHash() != null
                                && site.app().settings().signInMethods().password()
                        ? screen.form(forms.to(Site.SIGN_IN)
                                        .field(Field.knownEmail(user.email()).named(SignInPage.IDENTIFIER))
                                        .field(Field.currentPassword())
                                        .submit("sign_in"))
                                .link(Link.of(
                                        "forgot",
                                        site.path(Site.page(
                                                Site.FORGOT,
                                                null,
                                                "email",
                                                user.email().value()))))
                        : screen.choice(Link.of(
                                "sign_in_again",
                                site.path(Site.page(
                                        Site.SIGN_IN,
                                        null,
                                        SignInPage.AGAIN,
                                        "1",
                                        "login_hint",
                                        user.email().value())))));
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
