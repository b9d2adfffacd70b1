package dev.latchkey.model.token;

import dev.latchkey.model.text.WireName;

/** Which of the three key-encryption keys wraps a data key. */
public enum KekPurpose implements WireName {
    ACCOUNTS,
    APPS,
    USERS
}
