package dev.latchkey.model.transfer;

import dev.latchkey.model.text.WireName;

/** Whose file it is. CSV stands for any list with obvious field names, in JSON too. */
public enum ImportSource implements WireName {
    CLERK,
    AUTH0,
    FIREBASE,
    KEYCLOAK,
    SUPABASE,
    CSV,
    LATCHKEY
}
