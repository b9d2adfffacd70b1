package dev.latchkey.model.oauth;

import dev.latchkey.model.text.WireName;

/** A client with a secret may send it either way, whichever of the two it registered. */
public enum ClientAuthMethod implements WireName {
    CLIENT_SECRET_BASIC,
    CLIENT_SECRET_POST,
    PRIVATE_KEY_JWT,
    NONE
}
