package dev.latchkey.model.session;

import dev.latchkey.model.text.WireName;

/** Something that a person proved on the way to a session. */
public enum AuthMethod implements WireName {
    PASSWORD("pwd", false),
    /** A code or link that was mailed to the user's address, as a first factor or to verify the address. */
    EMAIL("otp", false),
    SOCIAL("fed", false),
    /** A passkey as the first factor. Its authenticator has checked a PIN or a fingerprint, which makes it two. */
    PASSKEY("pop", true),
    TOTP("otp", true),
    SECOND_EMAIL("otp", true),
    SECOND_PASSKEY("pop", true),
    RECOVERY_CODE("otp", true),
    TRUSTED_DEVICE("mfa", true);

    private final String amr;
    private final boolean multiFactor;

    AuthMethod(String amr, boolean multiFactor) {
        this.amr = amr;
        this.multiFactor = multiFactor;
    }

    /** The name in the amr claim (RFC 8176 section 2). */
    public String amr() {
        return amr;
    }

    /** Whether a sign-in that has it rests on more than one factor. */
    public boolean isMultiFactor() {
        return multiFactor;
    }
}
