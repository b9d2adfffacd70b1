package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.signin.PasswordReset;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Instant;

@Path("/apps/{app}" + Site.FORGOT)
public class ForgotPasswordPage {
    private static final String SENT = "sent";

    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final PasswordReset reset;
    private final Clock clock;

    ForgotPasswordPage(Site site, Browser browser, Forms forms, PasswordReset reset, Clock clock) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.reset = reset;
        this.clock = clock;
    }

    @GET
    public Response show() {
        Parameters query = site.query();
        if (!query.has(SENT)) {
            return site.show(screen(query));
        }
        // The time is in the address, since a phone reloads a tab that it has put to sleep.
        Instant sentAt =
                InvalidValue.ifValid(() -> Parameters.time(query.raw(SENT))).orElseGet(clock::instant);
        String onward = SignedInPage.address(Site.next(query), sentAt);
        return browser.hasSignedInSince(sentAt)
                ? site.goTo(onward)
                : site.show(Screen.of("reset_sent")
                        .link(site.backToSignIn(Site.next(query)))
                        .onceSignedIn(site.path(onward)));
    }

    @POST
    public Response submit(byte[] body) {
        return forms.submit(body, this::screen, fields -> {
            reset.request(site.app(), fields.required("email", Email::new), browser.caller(Site.next(fields)));
            return site.goTo(Site.page(
                    Site.FORGOT, Site.next(fields), SENT, clock.instant().toString()));
        });
    }

    private Screen screen(Parameters given) {
        return Screen.of("forgot")
                .form(forms.to(Site.FORGOT, Site.next(given))
                        .field(Field.email().filled(given.raw("email")))
                        .submit("send_link"))
                .link(site.backToSignIn(Site.next(given)));
    }
}
