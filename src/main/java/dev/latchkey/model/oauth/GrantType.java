package dev.latchkey.model.oauth;

import dev.latchkey.model.text.WireName;

public enum GrantType implements WireName {
    AUTHORIZATION_CODE,
    REFRESH_TOKEN,
    CLIENT_CREDENTIALS,
    PASSWORD
}
