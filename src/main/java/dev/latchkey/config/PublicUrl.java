package dev.latchkey.config;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.net.WebOrigin;
import dev.latchkey.model.text.InvalidValue;
import java.net.URI;

/** The base of every issuer and link. Issuers are computed here alone, and never from a request's headers. */
public record PublicUrl(String value) {
    public PublicUrl {
        URI uri = Urls.web(value);
        String path = uri.getRawPath().replaceFirst("/+$", "");
        if (uri.getRawQuery() != null || uri.getRawFragment() != null || !path.matches("[A-Za-z0-9/._~-]*")) {
            throw new InvalidValue("must be a plain URL with no query, such as https://auth.example.com");
        }
        value = WebOrigin.of(uri).value() + path;
    }

    public String issuer(AppId app) {
        return value + "/apps/" + app.value();
    }

    /** The issuer's path as a browser sees it, which is what its cookies are scoped to. */
    public String issuerPath(AppId app) {
        return URI.create(issuer(app)).getRawPath();
    }

    /** Empty unless a proxy serves Latchkey under a path. */
    public String path() {
        return URI.create(value).getRawPath();
    }

    public WebOrigin origin() {
        return WebOrigin.of(URI.create(value));
    }

    public String host() {
        return URI.create(value).getHost();
    }

    public boolean isHttps() {
        return value.startsWith("https:");
    }
}
