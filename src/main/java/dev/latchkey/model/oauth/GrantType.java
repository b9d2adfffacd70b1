package dev.latchkey.model.oauth;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.latchkey.model.text.WireName;
import java.util.Locale;

public enum GrantType implements WireName {
    AUTHORIZATION_CODE,
    REFRESH_TOKEN,
    CLIENT_CREDENTIALS,
    PASSWORD,
    DEVICE_CODE,
    TOKEN_EXCHANGE;

    @Override
    @JsonValue
    public String wireName() {
        return switch (this) {
            case DEVICE_CODE -> "urn:ietf:params:oauth:grant-type:device_code";
            case TOKEN_EXCHANGE -> "urn:ietf:params:oauth:grant-type:token-exchange";
            default -> name().toLowerCase(Locale.ROOT);
        };
    }
}
