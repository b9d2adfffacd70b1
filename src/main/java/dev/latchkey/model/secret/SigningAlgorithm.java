package dev.latchkey.model.secret;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.latchkey.model.text.WireName;

public enum SigningAlgorithm implements WireName {
    ES256,
    EDDSA,
    RS256;

    /** The JOSE name (RFC 7518 section 3.1, RFC 8037 section 3.1). */
    @Override
    @JsonValue
    public String wireName() {
        return this == EDDSA ? "EdDSA" : name();
    }
}
