package dev.latchkey.model.token;

import dev.latchkey.model.text.WireName;

public enum KeyState implements WireName {
    /** Verifies, and is published if its type is. */
    PASSIVE,
    /** Also signs. */
    ACTIVE,
    RETIRED
}
