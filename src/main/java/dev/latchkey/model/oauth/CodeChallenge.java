package dev.latchkey.model.oauth;

import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import java.util.regex.Pattern;

/** A PKCE challenge by the method S256 (RFC 7636 section 4.2). */
public record CodeChallenge(String value) implements TextValue {
    private static final Pattern HASH = Pattern.compile("[A-Za-z0-9_-]{43}");
    /** RFC 7636 section 4.1 */
    private static final Pattern VERIFIER = Pattern.compile("[A-Za-z0-9._~-]{43,128}");

    public CodeChallenge {
        if (!HASH.matcher(value).matches()) {
            throw new InvalidValue("must be a SHA-256 hash in base64url without padding");
        }
    }

    public boolean isAnsweredBy(Secret verifier) {
        return VERIFIER.matcher(verifier.value()).matches() && verifier.digest().matches(new Digest(value));
    }
}
