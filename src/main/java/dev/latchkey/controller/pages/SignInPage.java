package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignUpMode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.service.signin.PasswordSignIn;
import dev.latchkey.service.signin.SignUpPolicy;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + Site.SIGN_IN)
public class SignInPage {
    /** Set when the browser's present session will not do. */
    public static final String AGAIN = "again";

    private static final String IDENTIFIER = "identifier";

    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final Onward onward;
    private final PasswordSignIn signIn;
    private final SignUpPolicy signUpPolicy;

    SignInPage(
            Site site, Browser browser, Forms forms, Onward onward, PasswordSignIn signIn, SignUpPolicy signUpPolicy) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.onward = onward;
        this.signIn = signIn;
        this.signUpPolicy = signUpPolicy;
    }

    @GET
    public Response show() {
        Parameters query = site.query();
        if (!query.has(AGAIN) && browser.signedIn().isPresent()) {
            return onward.signedIn(Site.next(query));
        }
        return site.show(screen(query.with(IDENTIFIER, query.raw("login_hint"))).notice(query.raw("notice")));
    }

    @POST
    public Response submit(byte[] body) {
        return forms.submit(body, this::screen, fields -> {
            Destination next = Site.next(fields);
            return onward.after(
                    signIn.signIn(
                            site.app(),
                            fields.required(IDENTIFIER, Identifier::new),
                            fields.required("password", Password::new),
                            browser.caller(next)),
                    next);
        });
    }

    private Screen screen(Parameters given) {
        App app = site.app();
        Destination next = Site.next(given);
        Screen screen = Screen.of("sign_in", app.name())
                .form(forms.to(Site.SIGN_IN, next)
                        .field(Field.of(IDENTIFIER, "text", "username").filled(given.raw(IDENTIFIER)))
                        .field(Field.currentPassword())
                        .submit("sign_in"))
                .link(Link.of("forgot", site.path(Site.page(Site.FORGOT, next))));
        return signUpPolicy.modeOf(app) == SignUpMode.OPEN
                ? screen.link(Link.of("sign_up", site.path(Site.page(Site.SIGN_UP, next, AGAIN, given.raw(AGAIN)))))
                : screen;
    }
}
