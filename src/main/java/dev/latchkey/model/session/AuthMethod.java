package dev.latchkey.model.session;

import dev.latchkey.model.text.WireName;

/** Something that a person proved on the way to a session. */
public enum AuthMethod implements WireName {
    PASSWORD("pwd"),
    /** A code or link that was mailed to the user's address. */
    EMAIL("otp");

    private final String amr;

    AuthMethod(String amr) {
        this.amr = amr;
    }

    /** The name in the amr claim (RFC 8176 section 2). */
    public String amr() {
        return amr;
    }
}
