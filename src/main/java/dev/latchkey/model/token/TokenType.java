package dev.latchkey.model.token;

import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.text.WireName;
import java.time.Duration;

/** Each type has a key ring of its own in every App, so that a token of one type can never pass as another. */
public enum TokenType implements WireName {
    ACCESS(true, "at+jwt"),
    CREDENTIALS(true, "at+jwt"),
    ID(true, "JWT"),
    REFRESH(false, "refresh+jwt"),
    CONFIRMATION(false, "confirmation+jwt"),
    RESET(false, "reset+jwt"),
    OAUTH(false, "oauth+jwt"),
    TWO_FACTOR(false, "flow+jwt");

    private final boolean published;
    private final String header;

    TokenType(boolean published, String header) {
        this.published = published;
        this.header = header;
    }

    /** Whether others verify it, so that its keys belong in the JWKS. */
    public boolean isPublished() {
        return published;
    }

    /** The value of the typ header (RFC 8725 section 3.11). */
    public String header() {
        return header;
    }

    public SigningAlgorithm defaultAlgorithm() {
        return published ? SigningAlgorithm.ES256 : SigningAlgorithm.EDDSA;
    }

    /** The longest that a token of this type lives in an App, unless a client has a lifetime of its own. */
    public Duration lifeIn(AppSettings settings) {
        return switch (this) {
            case ACCESS -> Duration.ofSeconds(settings.accessTokenSeconds());
            case CREDENTIALS -> Duration.ofSeconds(settings.credentialsTokenSeconds());
            case ID -> Duration.ofSeconds(settings.idTokenSeconds());
            case REFRESH -> Duration.ofSeconds(settings.sessionSeconds());
            case CONFIRMATION -> Duration.ofSeconds(Math.max(AppSettings.DAY, settings.invitationSeconds()));
            case RESET -> Duration.ofMinutes(30);
            case OAUTH, TWO_FACTOR -> Duration.ofMinutes(10);
        };
    }

    /** What an App signs with, unless a client has an algorithm of its own. */
    public SigningAlgorithm algorithmIn(AppSettings settings) {
        return this == ACCESS || this == CREDENTIALS ? settings.accessTokenAlg() : defaultAlgorithm();
    }
}
