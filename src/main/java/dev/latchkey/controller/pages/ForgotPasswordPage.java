package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.signin.PasswordReset;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;

@Path("/apps/{app}" + Site.FORGOT)
public class ForgotPasswordPage {
    private static final String SENT = "sent";

    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final PasswordReset reset;

    ForgotPasswordPage(Site site, Browser browser, Forms forms, PasswordReset reset) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.reset = reset;
    }

    @GET
    public Response show() {
        Parameters query = site.query();
        return site.show(query.has(SENT) ? sent(Site.next(query)) : screen(query));
    }

    @POST
    public Response submit(byte[] body) {
        return forms.submit(body, this::screen, fields -> {
            reset.request(site.app(), fields.required("email", Email::new), browser.caller(Site.next(fields)));
            return site.goTo(Site.page(Site.FORGOT, Site.next(fields), SENT, "1"));
        });
    }

    private Screen sent(@Nullable Destination next) {
        return Screen.of("reset_sent").link(site.backToSignIn(next)).onceSignedIn(site.onceSignedIn(next));
    }

    private Screen screen(Parameters given) {
        return Screen.of("forgot")
                .form(forms.to(Site.FORGOT, Site.next(given))
                        .field(Field.email().filled(given.raw("email")))
                        .submit("send_link"))
                .link(site.backToSignIn(Site.next(given)));
    }
}
