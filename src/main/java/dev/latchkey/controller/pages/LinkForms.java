package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Challenge;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the pages behind mailed links share. A GET only shows the form, because mail scanners follow links. The link's
 * token is itself a secret, so these forms need no cookie.
 */
@Singleton
class LinkForms {
    static final String TOKEN = "token";

    private final Site site;
    private final Forms forms;

    LinkForms(Site site, Forms forms) {
        this.site = site;
        this.forms = forms;
    }

    Response show(Function<Token, Screen> page) {
        return site.show(orExpired(page, new Token(site.query().raw(TOKEN)), null));
    }

    Response submit(byte[] body, Function<Token, Screen> page, BiFunction<Token, Parameters, Response> act) {
        Parameters fields = forms.readFromOwnPage(body);
        Token token = new Token(fields.raw(TOKEN));
        try {
            return act.apply(token, fields);
        } catch (Refusal refusal) {
            return site.show(orExpired(page, token, refusal));
        }
    }

    Form form(String page, Token token) {
        return new Form(site.path(page)).hidden(TOKEN, token.value());
    }

    Form passwordForm(String page, Token token, Challenge challenge) {
        return form(page, token)
                .field(Field.knownEmail(challenge.email()))
                .field(Field.newPassword(site.app().settings().passwordPolicy()));
    }

    private Screen orExpired(Function<Token, Screen> page, Token token, @Nullable Refusal refusal) {
        try {
            return page.apply(token).failed(refusal);
        } catch (Refusal unusable) {
            // It leads on to the App if this browser is signed in, as after a second click on a link that worked.
            Link signIn = Link.of("sign_in", site.path(Site.SIGN_IN));
            if (unusable.problem() != Problem.INVALID_TOKEN) {
                return Screen.error(unusable).link(signIn);
            }
            // The link is also spent when it worked and the sign-in after it was refused.
            return refusal == null || refusal.problem() == Problem.INVALID_TOKEN
                    ? Screen.of("link_expired").failed(unusable).link(signIn)
                    : Screen.error(refusal).link(site.backToSignIn(null));
        }
    }
}
