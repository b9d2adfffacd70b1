package dev.latchkey.model.signin;

import dev.latchkey.model.text.WireName;

/** What a sign-in attempt is waiting for. */
public enum Step implements WireName {
    NEEDS_EMAIL_VERIFICATION
}
