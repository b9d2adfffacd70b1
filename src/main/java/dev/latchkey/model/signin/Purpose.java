package dev.latchkey.model.signin;

import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.token.TokenType;
import java.time.Duration;

/** What proving an address will bring about. */
public enum Purpose implements WireName {
    SIGN_UP,
    /** The address of a user whom a tenant created. */
    VERIFY_EMAIL,
    CHANGE_EMAIL,
    SIGN_IN,
    /** It has no link, which would let the mailbox alone through. */
    SECOND_FACTOR,
    INVITATION,
    ORGANIZATION_INVITATION,
    RESET_PASSWORD;

    public TokenType linkType() {
        return this == RESET_PASSWORD ? TokenType.RESET : TokenType.CONFIRMATION;
    }

    public Duration linkLife(AppSettings settings) {
        return switch (this) {
            case SIGN_UP, VERIFY_EMAIL, CHANGE_EMAIL -> Duration.ofHours(24);
            case SIGN_IN, SECOND_FACTOR -> Duration.ofMinutes(10);
            case INVITATION, ORGANIZATION_INVITATION -> Duration.ofSeconds(settings.invitationSeconds());
            case RESET_PASSWORD -> Duration.ofMinutes(30);
        };
    }

    public boolean isInvitation() {
        return this == INVITATION || this == ORGANIZATION_INVITATION;
    }

    /** Whether a code is mailed beside the link. */
    public boolean hasCode() {
        return !isInvitation() && this != RESET_PASSWORD;
    }
}
