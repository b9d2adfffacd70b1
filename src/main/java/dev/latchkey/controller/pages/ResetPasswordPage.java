package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Call;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.service.signin.PasswordReset;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;

@Path("/apps/{app}" + LinkPage.RESET_PASSWORD)
public class ResetPasswordPage {
    private final Call call;
    private final LinkForms links;
    private final PasswordReset reset;

    ResetPasswordPage(Call call, LinkForms links, PasswordReset reset) {
        this.call = call;
        this.links = links;
        this.reset = reset;
    }

    @GET
    public Response show() {
        return links.show(this::form);
    }

    @POST
    public Response submit(byte[] body) {
        return links.submit(body, this::form, (token, fields) -> {
            reset.reset(call.app(), token, fields.required("password", Password::new), call.caller());
            return Screen.of("password_set", call.app().name());
        });
    }

    private Screen form(Token token) {
        return links.choosePassword("reset", reset.behind(call.app(), token))
                .form(links.url(LinkPage.RESET_PASSWORD), "set_password");
    }
}
