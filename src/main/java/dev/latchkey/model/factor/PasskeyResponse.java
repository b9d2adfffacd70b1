package dev.latchkey.model.factor;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.InvalidValue;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A PublicKeyCredential as its toJSON() writes it (WebAuthn Level 3, section 5.1). Binary fields are base64url. */
@JsonIgnoreProperties(ignoreUnknown = true)
public record PasskeyResponse(@Nullable String id, @Nullable Fields response) {

    @JsonIgnoreProperties(ignoreUnknown = true)
    @Schema(name = "AuthenticatorResponse")
    public record Fields(
            @JsonProperty("clientDataJSON") @Nullable String clientDataJson,
            @JsonProperty("attestationObject") @Nullable String attestationObject,
            @JsonProperty("authenticatorData") @Nullable String authenticatorData,
            @Nullable String signature,
            @JsonProperty("userHandle") @Nullable String userHandle) {}

    /** As a page's script puts it in a form. */
    public static PasskeyResponse parse(String json) {
        try {
            return requireNonNullElse(
                    Json.MAPPER.readValue(json, PasskeyResponse.class), new PasskeyResponse(null, null));
        } catch (JsonProcessingException e) {
            throw new InvalidValue("must be a WebAuthn credential in JSON");
        }
    }
}
