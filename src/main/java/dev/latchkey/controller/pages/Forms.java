package dev.latchkey.controller.pages;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.text.Texts;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;

/** Reads the forms of the hosted pages, and refuses those that another site made the browser send. */
@Singleton
class Forms {
    private final Call call;
    private final PublicUrl publicUrl;

    Forms(Call call, PublicUrl publicUrl) {
        this.call = call;
        this.publicUrl = publicUrl;
    }

    /** Browsers set both headers themselves, and a page cannot forge or remove them. Other programs carry no cookies of a victim. */
    Parameters read(byte[] body) {
        HttpServerRequest request = call.http().request();
        String site = request.getHeader("Sec-Fetch-Site");
        String origin = request.getHeader("Origin");
        boolean own = site != null
                ? site.equals("same-origin") || site.equals("none")
                : origin == null || origin.equals(publicUrl.origin().value());
        if (!own) {
            throw Refusal.of(Problem.ORIGIN_NOT_ALLOWED, Texts.of("error.cross_site"));
        }
        return Parameters.ofForm(call.http(), body);
    }
}
