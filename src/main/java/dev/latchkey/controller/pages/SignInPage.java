package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.app.SignUpMode;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.PasskeyResponse;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.service.app.SignUpPolicy;
import dev.latchkey.service.connection.Connections;
import dev.latchkey.service.signin.EmailCodeSignIn;
import dev.latchkey.service.signin.PasskeySignIn;
import dev.latchkey.service.signin.PasswordSignIn;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + Site.SIGN_IN)
public class SignInPage {
    /** Set when the browser's present session will not do. */
    public static final String AGAIN = "again";

    static final String IDENTIFIER = "identifier";

    private final Site site;
    private final Browser browser;
    private final Forms forms;
    private final Onward onward;
    private final PasswordSignIn signIn;
    private final SignUpPolicy signUpPolicy;
    private final EmailCodeSignIn emailCode;
    private final PasskeySignIn passkey;
    private final Connections connections;

    SignInPage(
            Site site,
            Browser browser,
            Forms forms,
            Onward onward,
            PasswordSignIn signIn,
            SignUpPolicy signUpPolicy,
            EmailCodeSignIn emailCode,
            PasskeySignIn passkey,
            Connections connections) {
        this.site = site;
        this.browser = browser;
        this.forms = forms;
        this.onward = onward;
        this.signIn = signIn;
        this.signUpPolicy = signUpPolicy;
        this.emailCode = emailCode;
        this.passkey = passkey;
        this.connections = connections;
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
            App app = site.app();
            Caller caller = browser.caller(next);
            return switch (fields.raw(Form.ACTION)) {
                case "email_code", "email_code_only" ->
                    onward.after(emailCode.start(app, fields.required(IDENTIFIER, Email::new), caller), next);
                case "use_passkey" ->
                    fields.has("credential")
                            ? onward.after(
                                    passkey.signIn(app, fields.required("credential", PasskeyResponse::parse), caller),
                                    next)
                            : site.passkeyOptions(() -> passkey.options(app, site.origin(), caller));
                default ->
                    onward.after(
                            signIn.signIn(
                                    app,
                                    fields.required(IDENTIFIER, Identifier::new),
                                    fields.required("password", Password::new),
                                    caller),
                            next);
            };
        });
    }

    private Screen screen(Parameters given) {
        App app = site.app();
        Destination next = Site.next(given);
        SignInMethods methods = app.settings().signInMethods();
        Screen screen = Screen.of("sign_in", app.name());
        connections
                .offered(app)
                .forEach(provider -> screen.choice(
                        Link.of("provider", site.path(Site.social(provider.name(), next)), provider.title())));
        Field identifier = Field.of(IDENTIFIER, "text", methods.passkey() ? "username webauthn" : "username")
                .filled(given.raw(IDENTIFIER));
        if (methods.password()) {
            Form form = forms.to(Site.SIGN_IN, next)
                    .field(identifier)
                    .field(Field.currentPassword())
                    .submit("sign_in");
            screen.form(methods.emailCode() ? form.button("email_code", Form.Look.SECONDARY) : form)
                    .link(Link.of("forgot", site.path(Site.page(Site.FORGOT, next))));
        } else if (methods.emailCode()) {
            screen.form(forms.to(Site.SIGN_IN, next)
                    .field(identifier.labelled("email"))
                    .submit("email_code_only"));
        }
        if (methods.passkey()) {
            screen.form(forms.to(Site.SIGN_IN, next).forPasskey().button("use_passkey", Form.Look.SECONDARY));
        }
        return signUpPolicy.modeOf(app) == SignUpMode.OPEN
                        && (methods.takeEmail() || !screen.choices().isEmpty())
                ? screen.link(Link.of("sign_up", site.path(Site.page(Site.SIGN_UP, next, AGAIN, given.raw(AGAIN)))))
                : screen;
    }
}
