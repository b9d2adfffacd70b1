package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.config.HashCost;
import dev.latchkey.config.Settings;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.text.RandomText;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Hashes and checks passwords with Argon2id, in the PHC string format. */
@Singleton
@Startup
public class PasswordHasher {
    private static final String PREFIX = "$argon2id$v=19$";
    private static final Pattern FORMAT = Pattern.compile(Pattern.quote(PREFIX) + "([^$]+)\\$([^$]+)\\$([^$]+)");
    private static final int SALT_BYTES = 16;
    private static final int HASH_BYTES = 32;

    private final HashPool pool;
    private final HashCost cost;
    private final Argon2id argon2 = Argon2id.fastest();

    PasswordHasher(HashPool pool, Settings settings) {
        this.pool = pool;
        this.cost = settings.passwordHash();
    }

    public PasswordHash hash(Password password) {
        byte[] salt = RandomText.bytes(SALT_BYTES);
        Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
        return new PasswordHash(PREFIX + cost + "$" + base64.encodeToString(salt) + "$"
                + base64.encodeToString(derive(password, salt, cost, HASH_BYTES)));
    }

    /** With no hash to compare, it takes as long as with one, so the time does not tell who has an account. */
    public boolean matches(Password password, @Nullable PasswordHash hash) {
        Matcher parts = FORMAT.matcher(hash == null ? "" : hash.value());
        if (!parts.matches()) {
            hash(password);
            return false;
        }
        byte[] expected = Base64.getDecoder().decode(parts.group(3));
        byte[] salt = Base64.getDecoder().decode(parts.group(2));
        return MessageDigest.isEqual(expected, derive(password, salt, HashCost.parse(parts.group(1)), expected.length));
    }

    public boolean isOutdated(PasswordHash hash) {
        return !hash.value().startsWith(PREFIX + cost + "$");
    }

    private byte[] derive(Password password, byte[] salt, HashCost hashCost, int length) {
        return pool.run(() -> argon2.derive(password.normalized().getBytes(UTF_8), salt, hashCost, length));
    }
}
