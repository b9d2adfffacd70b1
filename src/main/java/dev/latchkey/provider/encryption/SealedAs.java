package dev.latchkey.provider.encryption;

import dev.latchkey.model.text.WireName;

/** What a ciphertext is for. The names are part of the stored format and must not change. */
public enum SealedAs implements WireName {
    PRIVATE_KEY,
    CHALLENGE_CODE,
    OUTBOX_PAYLOAD,
    TOTP_SECRET,
    PROVIDER_SECRET,
    SOCIAL_TRIP,
    WEBHOOK_SECRETS,
    WEBHOOK_PAYLOAD,
    IMPORT_CHUNK,
    IMPORT_OPTIONS,
    MIGRATION_SECRETS
}
