package dev.latchkey.model.session;

import dev.latchkey.model.text.WireName;

/** Why a session was ended before its time. */
public enum EndReason implements WireName {
    SIGNED_OUT,
    REVOKED,
    REFRESH_TOKEN_REUSED,
    PASSWORD_CHANGED,
    ADDRESS_CLAIMED,
    USER_BANNED,
    USER_DELETED
}
