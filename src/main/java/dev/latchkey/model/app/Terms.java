package dev.latchkey.model.app;

import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;

/** What users must accept. A new version is put to each of them at their next sign-in. */
public record Terms(WebUrl url, Name version) {
    public Terms {
        if (url == null || version == null) {
            throw new InvalidValue("must have a url and a version");
        }
    }
}
