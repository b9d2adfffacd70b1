package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Call;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import dev.latchkey.service.signin.SignUp;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + LinkPage.INVITATION)
public class InvitationPage {
    private final Call call;
    private final LinkForms links;
    private final SignUp signUp;
    private final Onward onward;

    InvitationPage(Call call, LinkForms links, SignUp signUp, Onward onward) {
        this.call = call;
        this.links = links;
        this.signUp = signUp;
        this.onward = onward;
    }

    @GET
    public Response show() {
        return links.show(this::screen);
    }

    @POST
    public Response accept(byte[] body) {
        return links.submit(body, this::screen, (token, fields) -> {
            Email email = signUp.invitationBehind(call.app(), token).email();
            signUp.registerInvited(
                    call.app(),
                    token,
                    new SignUp.Form(
                            email,
                            usesPasswords() ? fields.required("password", Password::new) : null,
                            null,
                            Profile.EMPTY),
                    call.caller());
            return onward.finished(Screen.of("joined", call.app().name()));
        });
    }

    private Screen screen(Token token) {
        Challenge invitation = signUp.invitationBehind(call.app(), token);
        Form form = usesPasswords()
                ? links.passwordForm(LinkPage.INVITATION, token, invitation)
                : links.form(LinkPage.INVITATION, token).field(Field.knownEmail(invitation.email()));
        return Screen.of("invitation", call.app().name()).form(form.submit("sign_up"));
    }

    private boolean usesPasswords() {
        return call.app().settings().signInMethods().password();
    }
}
