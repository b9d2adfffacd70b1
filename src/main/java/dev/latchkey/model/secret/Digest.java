package dev.latchkey.model.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.TextValue;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** A SHA-256 hash in base64url. */
public record Digest(String value) implements TextValue {
    public static Digest of(String text) {
        return of(text.getBytes(UTF_8));
    }

    public static Digest of(byte[] content) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(content);
            return new Digest(Base64.getUrlEncoder().withoutPadding().encodeToString(hash));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    /** Compares in constant time. */
    public boolean matches(Digest other) {
        return MessageDigest.isEqual(value.getBytes(UTF_8), other.value.getBytes(UTF_8));
    }
}
