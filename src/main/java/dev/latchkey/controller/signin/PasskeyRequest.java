package dev.latchkey.controller.signin;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.factor.PasskeyResponse;
import dev.latchkey.model.text.Name;
import org.jspecify.annotations.Nullable;

/** A WebAuthn credential's JSON, either as the whole body or under "credential". Its other fields are the browser's to add. */
@JsonIgnoreProperties(ignoreUnknown = true)
public record PasskeyRequest(
        @Nullable String id,
        PasskeyResponse.@Nullable Fields response,
        @Nullable PasskeyResponse credential,
        @Nullable Name name) {
    PasskeyResponse passkey() {
        if (credential == null && response == null) {
            throw Refusal.invalid("response", "is required");
        }
        return credential != null ? credential : new PasskeyResponse(id, response);
    }
}
