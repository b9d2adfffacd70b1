package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Call;
import dev.latchkey.model.app.App;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.service.organization.MemberInvitations;
import dev.latchkey.service.signin.SignUp;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Optional;

@Path("/apps/{app}" + LinkPage.INVITATION)
public class InvitationPage {
    private final Call call;
    private final LinkForms links;
    private final SignUp signUp;
    private final MemberInvitations memberInvitations;
    private final Onward onward;

    InvitationPage(Call call, LinkForms links, SignUp signUp, MemberInvitations memberInvitations, Onward onward) {
        this.call = call;
        this.links = links;
        this.signUp = signUp;
        this.memberInvitations = memberInvitations;
        this.onward = onward;
    }

    @GET
    public Response show() {
        return links.show(this::screen);
    }

    @POST
    public Response accept(byte[] body) {
        return links.submit(body, this::screen, (token, fields) -> {
            App app = call.app();
            Challenge link = signUp.invitationBehind(app, token);
            Optional<User> known = memberInvitations.recipientOf(link);
            Screen done = memberInvitations
                    .behind(link)
                    .map(offer -> Screen.of(
                            "joined_organization",
                            app.name(),
                            offer.organization().name()))
                    .orElse(Screen.of("joined", app.name()));
            if (known.isPresent()) {
                memberInvitations.accept(app, known.get(), link.id(), call.caller());
            } else {
                signUp.registerInvited(
                        app,
                        token,
                        new SignUp.Form(
                                link.email(),
                                usesPasswords() ? fields.required("password", Password::new) : null,
                                null,
                                Profile.EMPTY),
                        call.caller());
            }
            return onward.finished(done);
        });
    }

    private Screen screen(Token token) {
        Challenge link = signUp.invitationBehind(call.app(), token);
        Screen screen = memberInvitations
                .behind(link)
                .map(offer -> Screen.of(
                        "organization_invitation",
                        call.app().name(),
                        offer.organization().name(),
                        offer.invitation().role().value()))
                .orElse(Screen.of("invitation", call.app().name()));
        boolean known = memberInvitations.recipientOf(link).isPresent();
        Form form = usesPasswords() && !known
                ? links.passwordForm(LinkPage.INVITATION, token, link)
                : links.form(LinkPage.INVITATION, token).field(Field.knownEmail(link.email()));
        return screen.form(form.submit(known ? "join" : "sign_up"));
    }

    private boolean usesPasswords() {
        return call.app().settings().signInMethods().password();
    }
}
