package dev.latchkey.model.oauth;

import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.text.WireName;
import org.jspecify.annotations.Nullable;

/** Where and how a client is told the result of an authorization request. Its URI has been checked against the client's. */
public record Callback(RedirectUri uri, Mode mode, @Nullable String state) {
    public enum Mode implements WireName {
        QUERY,
        FORM_POST
    }
}
