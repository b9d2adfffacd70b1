package dev.latchkey.controller.pages;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.text.Texts;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes and reads the forms of the hosted pages, and refuses those that another site made the browser send. */
@Singleton
public class Forms {
    private static final String CSRF = "csrf";

    private final Call call;
    private final Browser browser;
    private final Site site;
    private final PublicUrl publicUrl;

    Forms(Call call, Browser browser, Site site, PublicUrl publicUrl) {
        this.call = call;
        this.browser = browser;
        this.site = site;
        this.publicUrl = publicUrl;
    }

    /** A form that posts to a page of this App. */
    public Form to(String page) {
        return new Form(site.path(page)).hidden(CSRF, browser.csrfToken().value());
    }

    public Form to(String page, @Nullable Destination next) {
        return to(page).hidden(Site.NEXT, next == null ? null : next.value());
    }

    /** Acts on a form. If it is refused, the page is shown again with what was typed and with the fault. */
    public Response submit(byte[] body, Function<Parameters, Screen> page, Function<Parameters, Response> act) {
        Parameters fields = readFromOwnPage(body);
        try {
            requireToken(fields);
            return act.apply(fields);
        } catch (Refusal refusal) {
            // These end the attempt, so there is no form to go back to.
            boolean isFinal = refusal.problem() == Problem.USER_BANNED
                    || refusal.problem() == Problem.USER_EXPIRED
                    || (refusal.problem() == Problem.SIGN_UP_CLOSED
                            && refusal.errors().isEmpty());
            return site.show(
                    isFinal
                            ? Screen.error(refusal).link(site.backToSignIn(Site.next(fields)))
                            : page.apply(fields).failed(refusal));
        }
    }

    public void requireToken(Parameters fields) {
        if (!Digest.of(fields.raw(CSRF)).matches(Digest.of(browser.csrfToken().value()))) {
            throw Refusal.of(Problem.ORIGIN_NOT_ALLOWED, Texts.of("error.stale_form"));
        }
    }

    /** Browsers set both headers themselves, and a page cannot forge or remove them. */
    public Parameters readFromOwnPage(byte[] body) {
        HttpServerRequest request = call.http().request();
        String from = request.getHeader("Sec-Fetch-Site");
        String origin = request.getHeader("Origin");
        boolean own = from != null
                ? from.equals("same-origin") || from.equals("none")
                : origin == null || origin.equals(publicUrl.origin().value());
        if (!own) {
            throw Refusal.of(Problem.ORIGIN_NOT_ALLOWED, Texts.of("error.cross_site"));
        }
        return Parameters.ofForm(call.http(), body);
    }
}
