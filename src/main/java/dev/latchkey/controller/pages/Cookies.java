package dev.latchkey.controller.pages;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.controller.http.Call;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.signin.Destination;
import jakarta.enterprise.context.RequestScoped;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The cookies of the hosted pages. Apps share an origin, so each is scoped to its App's path. */
@RequestScoped
class Cookies {
    private final Call call;
    private final PublicUrl publicUrl;
    private final Map<String, Secret> written = new HashMap<>();

    Cookies(Call call, PublicUrl publicUrl) {
        this.call = call;
        this.publicUrl = publicUrl;
    }

    /** Sees what was written earlier in this request. */
    Optional<Secret> read(String name) {
        return Optional.ofNullable(written.get(name))
                .or(() -> Optional.ofNullable(call.http().request().getCookie(name))
                        .map(cookie -> new Secret(cookie.getValue())))
                .filter(secret -> !secret.value().isEmpty());
    }

    void write(String name, Secret value, Duration life) {
        written.put(name, value);
        AppId app = call.app().id();
        set(name, value, life, publicUrl.issuerPath(app));
        if (app.isPlatform()) {
            set(name, value, life, publicUrl.path() + Destination.DASHBOARD);
        }
    }

    void clear(String name) {
        write(name, new Secret(""), Duration.ZERO);
    }

    private void set(String name, Secret value, Duration life, String path) {
        call.http()
                .response()
                .headers()
                .add(
                        "Set-Cookie",
                        name + "=" + value.value() + "; Path=" + path + "; Max-Age=" + life.toSeconds()
                                + "; HttpOnly; SameSite=Lax" + (publicUrl.isHttps() ? "; Secure" : ""));
    }
}
