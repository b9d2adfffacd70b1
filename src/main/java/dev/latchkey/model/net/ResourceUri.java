package dev.latchkey.model.net;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.net.URI;
import java.net.URISyntaxException;

/** The name of an API (RFC 8707 section 2). */
public record ResourceUri(String value) implements TextValue {
    public ResourceUri {
        value = TypedText.line(value, 500);
        try {
            URI uri = new URI(value);
            if (!uri.isAbsolute() || uri.getRawFragment() != null || uri.getRawUserInfo() != null) {
                throw notAResource();
            }
            value = uri.toASCIIString();
        } catch (URISyntaxException e) {
            throw notAResource();
        }
    }

    /** The same for spellings that differ in the case of scheme or host, a default port or a final slash. */
    public String key() {
        URI uri = URI.create(value);
        return uri.getHost() == null
                ? value
                : WebOrigin.of(uri).value()
                        + uri.getRawPath().replaceFirst("/$", "")
                        + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    }

    private static InvalidValue notAResource() {
        return new InvalidValue("must be an absolute URI with no fragment, such as https://api.example.com");
    }
}
