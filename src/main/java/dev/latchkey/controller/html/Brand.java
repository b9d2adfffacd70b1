package dev.latchkey.controller.html;

import dev.latchkey.model.app.AccentColor;
import dev.latchkey.model.net.WebOrigin;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Digest;
import java.net.URI;
import java.util.Base64;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What makes a page an App's own.
 *
 * @param base the path under which this server's assets are
 */
public record Brand(String name, @Nullable WebUrl logo, AccentColor accent, String base) {
    /** Safe to place in a style element as it is, since a colour is only ever hexadecimal digits. */
    public String style() {
        return ":root{--accent:" + accent.value() + ";--on-accent:" + accent.textColor() + "}";
    }

    /** Stands in for a logo. */
    public String initial() {
        return name.substring(0, name.offsetByCodePoints(0, 1)).toUpperCase(Locale.ROOT);
    }

    /** There is no form-action: Chrome applies it to the redirects after a form, which end at a client and may go on from there. */
    String contentSecurityPolicy() {
        String styleHash = Base64.getEncoder()
                .encodeToString(Base64.getUrlDecoder().decode(Digest.of(style()).value()));
        return "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'sha256-" + styleHash
                + "'; img-src 'self'"
                + (logo == null
                        ? ""
                        : " " + WebOrigin.of(URI.create(logo.value())).value())
                + "; base-uri 'none'; frame-ancestors 'none'";
    }
}
