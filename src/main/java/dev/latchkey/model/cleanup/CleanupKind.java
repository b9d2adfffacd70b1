package dev.latchkey.model.cleanup;

import dev.latchkey.model.text.WireName;

/** What a clean-up does with its subject. */
public enum CleanupKind implements WireName {
    ACCOUNT,
    /** Marks those of a deleted Account's Apps that its request has left. */
    APPS,
    APP,
    USER,
    USER_EVENTS,
    /** Takes a deleted user out of their organizations. */
    MEMBERSHIPS,
    ORGANIZATION,
    CLIENT,
    WEBHOOK,
    IMPORT,
    /** The chunks of an import that has ended. */
    IMPORT_FILE,
    /** What a dry run has remembered. */
    IMPORT_KEYS,
    /** Announces and deletes the ended sessions of a user or an App. */
    SESSIONS,
    /** Writes an App's lowered limits into its sessions. */
    LIFETIMES
}
