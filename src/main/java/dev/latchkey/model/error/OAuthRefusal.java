package dev.latchkey.model.error;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import java.util.regex.Pattern;

/** A refusal at an OAuth endpoint, in the terms of RFC 6749 section 5.2. */
public final class OAuthRefusal extends RuntimeException {
    public enum Code implements WireName {
        INVALID_REQUEST,
        INVALID_CLIENT,
        INVALID_GRANT,
        INVALID_SCOPE,
        UNAUTHORIZED_CLIENT,
        UNSUPPORTED_GRANT_TYPE,
        UNSUPPORTED_RESPONSE_TYPE,
        ACCESS_DENIED,
        LOGIN_REQUIRED,
        CONSENT_REQUIRED,
        REQUEST_NOT_SUPPORTED,
        REQUEST_URI_NOT_SUPPORTED,
        UNMET_AUTHENTICATION_REQUIREMENTS,
        AUTHORIZATION_PENDING,
        SLOW_DOWN,
        EXPIRED_TOKEN,
        INVALID_TARGET,
        INVALID_DPOP_PROOF,
        INVALID_REDIRECT_URI,
        INVALID_CLIENT_METADATA
    }

    private static final Pattern NOT_ALLOWED_IN_DESCRIPTION = Pattern.compile("[^ !#-\\[\\]-~]");

    private final Code code;

    public OAuthRefusal(Code code, String description) {
        super(describe(description), null, false, false);
        this.code = code;
    }

    /** RFC 6749 section 5.2 allows printable ASCII without the double quote and the backslash. */
    public static String describe(String text) {
        return NOT_ALLOWED_IN_DESCRIPTION
                .matcher(TypedText.printable(text, 300))
                .replaceAll("?");
    }

    public Code code() {
        return code;
    }

    public String description() {
        return requireNonNull(getMessage());
    }
}
