package dev.latchkey.controller.view;

import dev.latchkey.model.factor.Passkey;
import dev.latchkey.model.id.PasskeyId;
import dev.latchkey.model.text.Name;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "Passkey")
public record PasskeyView(
        PasskeyId id,
        Name name,
        String rpId,
        Instant createdAt,
        @Nullable Instant lastUsedAt) {
    public static PasskeyView of(Passkey passkey) {
        return new PasskeyView(passkey.id(), passkey.name(), passkey.rpId(), passkey.createdAt(), passkey.lastUsedAt());
    }
}
