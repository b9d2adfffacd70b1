package dev.latchkey.model.event;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.latchkey.model.text.WireName;
import java.util.Locale;

/** What the event log records. USER_EMAIL_CHANGED is written user.email_changed. */
public enum EventType implements WireName {
    ACCOUNT_UPDATED,
    APP_CREATED,
    APP_UPDATED,
    APP_DELETED,
    APP_SESSIONS_ENDED,
    CREDENTIAL_CREATED,
    CREDENTIAL_ROTATED,
    CREDENTIAL_DELETED,
    CLIENT_CREATED,
    CLIENT_UPDATED,
    CLIENT_ROTATED,
    CLIENT_DELETED,
    CONSENT_GRANTED,
    CONSENT_REVOKED,
    INVITATION_CREATED,
    INVITATION_REVOKED,
    USER_CREATED,
    USER_UPDATED,
    USER_DELETED,
    USER_BANNED,
    USER_UNBANNED,
    USER_EMAIL_VERIFIED,
    USER_EMAIL_CHANGED,
    USER_PASSWORD_CHANGED,
    USER_PASSWORD_RESET,
    USER_SIGN_IN_FAILED,
    USER_TERMS_ACCEPTED,
    USER_NOTICE_READ,
    FACTOR_ADDED,
    FACTOR_REMOVED,
    FACTOR_RESET,
    FACTOR_RECOVERY_CODES_RENEWED,
    FACTOR_RECOVERY_CODE_USED,
    PASSKEY_ADDED,
    PASSKEY_REMOVED,
    IDENTITY_LINKED,
    IDENTITY_UNLINKED,
    PROVIDER_UPDATED,
    PROVIDER_DELETED,
    SESSION_CREATED,
    SESSION_RENEWED,
    SESSION_ENDED,
    SESSION_CODE_REUSED,
    SESSION_REFRESH_TOKEN_REUSED,
    KEY_CREATED,
    KEY_IMPORTED,
    KEY_PROMOTED,
    KEY_RETIRED,
    MAIL_FAILED;

    @Override
    @JsonValue
    public String wireName() {
        return name().toLowerCase(Locale.ROOT).replaceFirst("_", ".");
    }
}
