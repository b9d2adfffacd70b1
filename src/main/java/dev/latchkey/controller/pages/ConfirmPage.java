package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Call;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.user.User;
import dev.latchkey.service.signin.LinkConfirmation;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + LinkPage.CONFIRM)
public class ConfirmPage {
    private final Call call;
    private final LinkForms links;
    private final LinkConfirmation confirmation;

    ConfirmPage(Call call, LinkForms links, LinkConfirmation confirmation) {
        this.call = call;
        this.links = links;
        this.confirmation = confirmation;
    }

    @GET
    public Response show() {
        return links.show(this::form);
    }

    @POST
    public Response submit(byte[] body) {
        return links.submit(body, this::form, (token, fields) -> {
            User user =
                    confirmation.confirm(call.app(), token, fields.optional("password", Password::new), call.caller());
            return Screen.of("confirmed", call.app().name(), user.email().value());
        });
    }

    private Screen form(Token token) {
        LinkConfirmation.Prompt prompt = confirmation.look(call.app(), token, call.caller());
        Screen screen = Screen.of(
                        prompt.needsPassword() ? "confirm_with_password" : "confirm",
                        call.app().name(),
                        prompt.email().value())
                .form(links.url(LinkPage.CONFIRM), "confirm");
        return prompt.needsPassword()
                ? screen.field(Field.knownEmail(prompt.email())).field(Field.currentPassword())
                : screen;
    }
}
