package dev.latchkey.model.factor;

import dev.latchkey.model.text.WireName;

/** The key and parameters of an authenticator app (RFC 6238 section 4). */
public record TotpSecret(String base32, Hash algorithm, int digits, int periodSeconds) {
    public enum Hash implements WireName {
        SHA1,
        SHA256,
        SHA512
    }

    @Override
    public String toString() {
        return "TotpSecret[hidden]";
    }
}
