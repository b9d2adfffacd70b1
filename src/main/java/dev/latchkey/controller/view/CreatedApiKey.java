package dev.latchkey.controller.view;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.service.apikey.ApiKeys;

public record CreatedApiKey(@JsonUnwrapped ApiKey key, Secret secret) {
    public static CreatedApiKey of(ApiKeys.WithSecret made) {
        return new CreatedApiKey(made.key(), made.secret());
    }
}
