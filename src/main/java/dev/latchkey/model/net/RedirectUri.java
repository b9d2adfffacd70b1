package dev.latchkey.model.net;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import java.net.URI;
import java.util.Set;

/** An address to which a client may have a browser sent back. Native apps may use a scheme of their own. */
public record RedirectUri(String value) implements TextValue {
    private static final Set<String> UNSAFE_SCHEMES = Set.of("javascript", "data", "vbscript", "file", "blob", "about");

    public RedirectUri {
        URI uri = Urls.absolute(value);
        // RFC 6749 section 3.1.2
        if (uri.getRawFragment() != null) {
            throw new InvalidValue("must not have a fragment (the part from #)");
        }
        if (uri.toString().contains("*")) {
            throw new InvalidValue("must not hold a wildcard, because redirect URIs are matched exactly");
        }
        if (UNSAFE_SCHEMES.contains(Urls.scheme(uri))) {
            throw new InvalidValue("must not use the scheme " + Urls.scheme(uri));
        }
        value = (Urls.isWeb(uri) ? Urls.web(value) : uri).toASCIIString();
    }
}
