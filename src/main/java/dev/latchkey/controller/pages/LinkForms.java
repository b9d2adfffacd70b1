package dev.latchkey.controller.pages;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.html.Screens;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Challenge;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the pages behind mailed links share. A GET only shows the form, because mail scanners follow links. */
@Singleton
class LinkForms {
    private static final String TOKEN = "token";

    private final Call call;
    private final Forms forms;
    private final Screens screens;
    private final PublicUrl publicUrl;

    LinkForms(Call call, Forms forms, Screens screens, PublicUrl publicUrl) {
        this.call = call;
        this.forms = forms;
        this.screens = screens;
        this.publicUrl = publicUrl;
    }

    Response show(Function<Token, Screen> form) {
        return render(
                formOrExpired(form, new Token(Parameters.ofQuery(call.http()).raw(TOKEN)), null));
    }

    Response submit(byte[] body, Function<Token, Screen> form, BiFunction<Token, Parameters, Screen> act) {
        Parameters fields = forms.read(body);
        Token token = new Token(fields.raw(TOKEN));
        try {
            return render(act.apply(token, fields));
        } catch (Refusal refusal) {
            return render(formOrExpired(form, token, refusal));
        }
    }

    Screen choosePassword(String page, Challenge challenge) {
        App app = call.app();
        return Screen.of(page, app.name())
                .field(Field.knownEmail(challenge.email()))
                .field(Field.newPassword(app.settings().passwordPolicy()));
    }

    String url(String page) {
        return publicUrl.issuerPath(call.app().id()) + page;
    }

    private static Screen formOrExpired(Function<Token, Screen> form, Token token, @Nullable Refusal refusal) {
        try {
            return form.apply(token).hidden(TOKEN, token).failed(refusal);
        } catch (Refusal unusable) {
            if (unusable.problem() != Problem.INVALID_TOKEN) {
                throw unusable;
            }
            return Screen.of("link_expired").failed(unusable);
        }
    }

    private Response render(Screen screen) {
        return screens.render(call.app(), screen).toResponse();
    }
}
