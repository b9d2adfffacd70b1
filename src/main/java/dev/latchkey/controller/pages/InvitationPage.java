package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.FirstFactor;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.service.app.SignUpPolicy;
import dev.latchkey.service.connection.Connections;
import dev.latchkey.service.organization.MemberInvitations;
import dev.latchkey.service.signin.FirstFactors;
import dev.latchkey.service.signin.InvitationSignUp;
import dev.latchkey.service.signin.SignUp;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Optional;

/** The page behind an invitation's link. A newcomer signs up on it, in any way that the App offers. */
@Path("/apps/{app}" + LinkPage.INVITATION)
public class InvitationPage {
    private static final String WITHOUT_PASSWORD = "without_password";
    private static final Destination ADD_PASSKEY = new Destination(Site.ACCOUNT + "/passkey");

    private final Site site;
    private final Browser browser;
    private final LinkForms links;
    private final Onward onward;
    private final InvitationSignUp signUp;
    private final MemberInvitations memberInvitations;
    private final SignUpPolicy policy;
    private final FirstFactors firstFactors;
    private final Connections connections;

    InvitationPage(
            Site site,
            Browser browser,
            LinkForms links,
            Onward onward,
            InvitationSignUp signUp,
            MemberInvitations memberInvitations,
            SignUpPolicy policy,
            FirstFactors firstFactors,
            Connections connections) {
        this.site = site;
        this.browser = browser;
        this.links = links;
        this.onward = onward;
        this.signUp = signUp;
        this.memberInvitations = memberInvitations;
        this.policy = policy;
        this.firstFactors = firstFactors;
        this.connections = connections;
    }

    @GET
    public Response show() {
        return links.show(this::screen);
    }

    @POST
    public Response accept(byte[] body) {
        return links.submit(body, this::screen, (token, fields) -> {
            App app = site.app();
            Challenge link = signUp.behind(app, token);
            Screen done = memberInvitations
                    .behind(link)
                    .map(offer -> Screen.of(
                            "joined_organization",
                            app.name(),
                            offer.organization().name()))
                    .orElse(Screen.of("joined", app.name()));
            Optional<User> known = memberInvitations.recipientOf(link).filter(this::isVerified);
            return known.isPresent() ? join(known.get(), link, done) : signUp(token, link, fields, done);
        });
    }

    /** People forward invitations, so the link never signs in to an account whose address is verified. */
    private Response join(User user, Challenge link, Screen done) {
        Optional<SignedIn> holder =
                browser.signedIn().filter(signedIn -> signedIn.user().id().equals(user.id()));
        if (holder.isEmpty()) {
            memberInvitations.acceptAndActivate(site.app(), user, link.id(), browser.caller(null));
            return site.goTo(Site.page(
                    Site.SIGN_IN,
                    null,
                    SignInPage.AGAIN,
                    "1",
                    "login_hint",
                    user.email().value(),
                    "notice",
                    "joined"));
        }
        browser.activate(
                holder.get(),
                memberInvitations
                        .accept(site.app(), user, link.id(), browser.caller(null))
                        .organization()
                        .id());
        return onward.homeOr(done);
    }

    private Response signUp(Token token, Challenge link, Parameters fields, Screen done) {
        App app = site.app();
        boolean byPassword = app.settings().signInMethods().password()
                && !fields.raw(Form.ACTION).equals(WITHOUT_PASSWORD);
        SignUp.Form form = new SignUp.Form(
                link.email(), byPassword ? fields.required("password", Password::new) : null, null, Profile.EMPTY);
        Outcome outcome = signUp.withForm(app, token, form, browser.caller(null));
        return firstFactors
                        .ofInvitationLink(app)
                        .filter(FirstFactor.PASSKEY::equals)
                        .isPresent()
                ? onward.after(outcome, ADD_PASSKEY)
                : onward.afterLink(outcome, done, "");
    }

    private Screen screen(Token token) {
        App app = site.app();
        Challenge link = signUp.behind(app, token);
        Screen screen = memberInvitations
                .behind(link)
                .map(offer -> Screen.of(
                        "organization_invitation",
                        app.name(),
                        offer.organization().name(),
                        offer.invitation().role().value()))
                .orElse(Screen.of("invitation", app.name()));
        Form plain = links.form(LinkPage.INVITATION, token).field(Field.knownEmail(link.email()));
        Optional<User> recipient = memberInvitations.recipientOf(link);
        if (recipient.filter(this::isVerified).isPresent()) {
            return screen.form(plain.submit("join"));
        }
        // The App may have closed since the invitation was sent.
        if (recipient.isEmpty()) {
            policy.requireAdmission(app, link.email());
        }
        connections
                .offered(app)
                .forEach(provider -> screen.choice(Link.of(
                        "provider",
                        site.path(Site.page(
                                Site.social(provider.name(), null), null, SocialPages.INVITATION, token.value())),
                        provider.title())));
        boolean linkWillDo = firstFactors.ofInvitationLink(app).isPresent();
        if (app.settings().signInMethods().password()) {
            Form form = links.passwordForm(LinkPage.INVITATION, token, link).submit("sign_up");
            return screen.form(linkWillDo ? form.button(WITHOUT_PASSWORD, Form.Look.SECONDARY) : form);
        }
        SignInMethods.require(linkWillDo || !screen.choices().isEmpty());
        return linkWillDo ? screen.form(plain.submit("sign_up")) : screen;
    }

    private boolean isVerified(User user) {
        return user.details().emailVerified();
    }
}
