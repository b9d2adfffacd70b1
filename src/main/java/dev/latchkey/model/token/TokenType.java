package dev.latchkey.model.token;

import dev.latchkey.model.text.WireName;

/** Each type has a key ring of its own in every App, so that a token of one type can never pass as another. */
public enum TokenType implements WireName {
    ACCESS(true, "at+jwt"),
    CREDENTIALS(true, "at+jwt"),
    ID(true, "JWT"),
    REFRESH(false, "refresh+jwt"),
    CONFIRMATION(false, "confirmation+jwt"),
    RESET(false, "reset+jwt"),
    OAUTH(false, "oauth+jwt"),
    TWO_FACTOR(false, "flow+jwt");

    private final boolean published;
    private final String header;

    TokenType(boolean published, String header) {
        this.published = published;
        this.header = header;
    }

    /** Whether others verify it, so that its keys belong in the JWKS. */
    public boolean isPublished() {
        return published;
    }

    /** The value of the typ header (RFC 8725 section 3.11). */
    public String header() {
        return header;
    }

    public SigningAlgorithm defaultAlgorithm() {
        return published ? SigningAlgorithm.ES256 : SigningAlgorithm.EDDSA;
    }
}
