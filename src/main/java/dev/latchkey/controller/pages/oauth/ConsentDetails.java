package dev.latchkey.controller.pages.oauth;

import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.model.app.App;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.text.Texts;
import java.net.URI;
import java.util.Optional;

/** What a person must know about a client and its request before they allow it. */
final class ConsentDetails {
    private ConsentDetails() {}

    static Screen addTo(Screen screen, App app, Client client, Scopes scopes, Audience audience) {
        scopes.plus(Scopes.of(Scopes.OPENID))
                .names()
                .forEach(scope -> screen.bullet(Texts.find("scope." + scope).orElse(scope)));
        audience.resources().forEach(resource -> screen.bullet(Texts.of("consent.resource", resource.title())));
        if (client.isSelfDescribed()) {
            screen.warning(
                    client.id().isUrl()
                            ? Texts.of(
                                    "consent.published",
                                    app.name(),
                                    URI.create(client.id().value()).getHost())
                            : Texts.of("consent.unverified", app.name()));
        }
        Optional.ofNullable(client.settings().policyUri())
                .ifPresent(url -> screen.link(Link.of("privacy", url.value(), client.displayName())));
        Optional.ofNullable(client.settings().tosUri())
                .ifPresent(url -> screen.link(Link.of("terms", url.value(), client.displayName())));
        return screen;
    }
}
