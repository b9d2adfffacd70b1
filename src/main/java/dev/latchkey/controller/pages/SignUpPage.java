package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.app.SignUpMode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import dev.latchkey.service.app.SignUpPolicy;
import dev.latchkey.service.connection.Connections;
import dev.latchkey.service.signin.EmailCodeSignIn;
import dev.latchkey.service.signin.SignUp;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + Site.SIGN_UP)
public class SignUpPage {
    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final Onward onward;
    private final SignUp signUp;
    private final SignUpPolicy policy;
    private final EmailCodeSignIn emailCode;
    private final Connections connections;

    SignUpPage(
            Site site,
            Browser browser,
            Forms forms,
            Onward onward,
            SignUp signUp,
            SignUpPolicy policy,
            EmailCodeSignIn emailCode,
            Connections connections) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.onward = onward;
        this.signUp = signUp;
        this.policy = policy;
        this.emailCode = emailCode;
        this.connections = connections;
    }

    @GET
    public Response show() {
        Parameters query = site.query();
        if (!query.has(SignInPage.AGAIN) && browser.signedIn().isPresent()) {
            return onward.signedIn(Site.next(query));
        }
        return site.show(screen(query.with("email", query.raw("login_hint"))));
    }

    @POST
    public Response submit(byte[] body) {
        return forms.submit(body, this::screen, fields -> {
            Destination next = Site.next(fields);
            if (!site.app().settings().signInMethods().password()) {
                return onward.after(
                        emailCode.start(site.app(), fields.required("email", Email::new), browser.caller(next)), next);
            }
            SignUp.Form form = new SignUp.Form(
                    fields.required("email", Email::new),
                    fields.required("password", Password::new),
                    null,
                    Profile.named(fields.optional("given_name", Name::new), fields.optional("family_name", Name::new)));
            return onward.after(signUp.start(site.app(), form, browser.caller(next)), next);
        });
    }

    private Screen screen(Parameters given) {
        App app = site.app();
        Destination next = Site.next(given);
        Link signIn = Link.of(
                "sign_in", site.path(Site.page(Site.SIGN_IN, next, SignInPage.AGAIN, given.raw(SignInPage.AGAIN))));
        SignUpMode mode = policy.modeOf(app);
        if (mode != SignUpMode.OPEN) {
            return Screen.of("sign_up_" + mode.wireName(), app.name()).link(signIn);
        }
        Screen screen = Screen.of("sign_up", app.name()).link(signIn);
        connections
                .offered(app)
                .forEach(provider -> screen.choice(
                        Link.of("provider", site.path(Site.social(provider.name(), next)), provider.title())));
        SignInMethods methods = app.settings().signInMethods();
        if (!methods.password()) {
            return methods.emailCode()
                    ? screen.form(forms.to(Site.SIGN_UP, next)
                            .field(Field.email().filled(given.raw("email")))
                            .submit("sign_up"))
                    : screen.choices().isEmpty()
                            ? Screen.of("sign_up_invite_only", app.name()).link(signIn)
                            : screen;
        }
        return screen.form(forms.to(Site.SIGN_UP, next)
                .field(Field.of("given_name", "text", "given-name")
                        .as(Field.Use.OPTIONAL)
                        .filled(given.raw("given_name")))
                .field(Field.of("family_name", "text", "family-name")
                        .as(Field.Use.OPTIONAL)
                        .filled(given.raw("family_name")))
                .field(Field.email().filled(given.raw("email")))
                .field(Field.newPassword(app.settings().passwordPolicy()).labelled("password"))
                .submit("sign_up"));
    }
}
