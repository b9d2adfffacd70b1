package dev.latchkey.provider.social;

import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;

/** A round trip that did not say who someone is. The message is for the log, and holds no token. */
public final class ProviderFailure extends RuntimeException {
    public enum Kind implements WireName {
        DENIED,
        REFUSED,
        UNREACHABLE
    }

    private final Kind kind;

    public ProviderFailure(Kind kind, String message) {
        super(TypedText.printable(message, 200), null, false, false);
        this.kind = kind;
    }

    static ProviderFailure refused(String message) {
        return new ProviderFailure(Kind.REFUSED, message);
    }

    public Kind kind() {
        return kind;
    }
}
