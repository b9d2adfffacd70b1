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
    USER_DELETED,
    /** The user signed in with as many sessions as the quota allows, and this one was used least lately. */
    TOO_MANY_SESSIONS
}
