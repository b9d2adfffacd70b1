package dev.latchkey.model.signin;

import dev.latchkey.model.text.WireName;
import dev.latchkey.model.token.TokenType;
import java.time.Duration;

/** What proving an address will bring about. */
public enum Purpose implements WireName {
    SIGN_UP(TokenType.CONFIRMATION, Duration.ofHours(24)),
    /** The address of a user whom a tenant created. */
    VERIFY_EMAIL(TokenType.CONFIRMATION, Duration.ofHours(24)),
    CHANGE_EMAIL(TokenType.CONFIRMATION, Duration.ofHours(24)),
    SIGN_IN(TokenType.CONFIRMATION, Duration.ofMinutes(10)),
    /** It has no link, which would let the mailbox alone through. */
    SECOND_FACTOR(TokenType.CONFIRMATION, Duration.ofMinutes(10)),
    INVITATION(TokenType.CONFIRMATION, Duration.ofHours(24)),
    ORGANIZATION_INVITATION(TokenType.CONFIRMATION, Duration.ofHours(24)),
    RESET_PASSWORD(TokenType.RESET, Duration.ofMinutes(30));

    private final TokenType linkType;
    private final Duration linkLife;

    Purpose(TokenType linkType, Duration linkLife) {
        this.linkType = linkType;
        this.linkLife = linkLife;
    }

    public TokenType linkType() {
        return linkType;
    }

    public Duration linkLife() {
        return linkLife;
    }

    /** Whether a code is mailed beside the link. */
    public boolean hasCode() {
        return this != INVITATION && this != ORGANIZATION_INVITATION && this != RESET_PASSWORD;
    }
}
