package dev.latchkey.support;

/** What a stand-in for a social provider does wrong. */
public enum Fault {
    NONE,
    DENIES,
    ERROR_BODY,
    OUTAGE,
    HANGS,
    FOREIGN_KEY
}
