package dev.latchkey.model.signin;

import dev.latchkey.model.text.WireName;

/** What a sign-in attempt is waiting for, in the order in which the steps come. */
public enum Step implements WireName {
    NEEDS_EMAIL_CODE,
    /** A social provider gave no address. */
    NEEDS_EMAIL,
    NEEDS_EMAIL_VERIFICATION,
    NEEDS_SECOND_FACTOR,
    NEEDS_NEW_PASSWORD,
    NEEDS_FACTOR_ENROLLMENT,
    NEEDS_TERMS,
    NEEDS_NOTICE
}
