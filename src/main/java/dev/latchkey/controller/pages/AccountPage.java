package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.signin.Destination;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + AccountPage.PATH)
public class AccountPage {
    static final String PATH = "/account";

    private final Site site;
    private final Browser browser;
    private final Forms forms;

    AccountPage(Site site, Browser browser, Forms forms) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
    }

    @GET
    public Response show() {
        return browser.signedIn()
                .map(holder -> site.show(Screen.of(
                                "signed_in",
                                site.app().name(),
                                holder.user().email().value())
                        .form(forms.to(Site.SIGN_OUT).button("sign_out", Form.Look.SECONDARY))))
                .orElseGet(() -> site.goTo(Site.page(Site.SIGN_IN, new Destination(PATH))));
    }
}
