package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.latchkey.config.HashCost;
import dev.latchkey.config.Settings;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.text.RandomText;
import jakarta.inject.Singleton;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hashes passwords with Argon2id, in the PHC string format, and checks them against those and against imported hashes. */
@Singleton
public class PasswordHasher {
    private static final String PREFIX = "$argon2id$v=19$";
    private static final Pattern OWN_FORMAT =
            Pattern.compile(Pattern.quote(PREFIX) + "(m=[0-9]+,t=[0-9]+,p=[0-9]+)\\$([^$]+)\\$([^$]+)");
    private static final int SALT_BYTES = 16;
    private static final int HASH_BYTES = 32;
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    /** Both queues together are well under the 200 worker threads, so that a flood of passwords leaves threads for other requests. */
    private final HashPool pool = new HashPool(CORES, 96);
    /** Hashes at another cost may be slow or need much of the heap, so they wait apart and few run at once. */
    private final HashPool foreignPool = new HashPool(Math.min(2, CORES), 32);

    private final Argon2 argon2 = Argon2.FASTEST;
    private final HashCost cost;

    PasswordHasher(Settings settings) {
        this.cost = settings.passwordHash();
    }

    public static void loadLibraries() {
        requireNonNull(Argon2.FASTEST);
    }

    public PasswordHash hash(Password password) {
        byte[] salt = RandomText.bytes(SALT_BYTES);
        byte[] hash = derive(pool, password.normalized(), salt, cost, HASH_BYTES);
        return new PasswordHash(PREFIX + cost + "$" + ForeignHash.Bytes.of(salt).base64() + "$"
                + ForeignHash.Bytes.of(hash).base64());
    }

    /** With no hash to compare, it takes as long as with one, so the time does not tell who has an account. */
    public boolean matches(Password password, @Nullable PasswordHash hash) {
        // Another system hashed the password as it was typed, and this one hashes its normal form.
        return Stream.of(password.normalized(), password.value())
                .distinct()
                .anyMatch(spelling -> matches(spelling, hash));
    }

    public boolean isOutdated(PasswordHash hash) {
        return !hash.value().startsWith(PREFIX + cost + "$");
    }

    private boolean matches(String password, @Nullable PasswordHash hash) {
        Matcher own = OWN_FORMAT.matcher(hash == null ? "" : hash.value());
        if (hash != null && own.matches()) {
            ForeignHash.Bytes expected = new ForeignHash.Bytes(own.group(3));
            return expected.matches(derive(
                    isOutdated(hash) ? foreignPool : pool,
                    password,
                    new ForeignHash.Bytes(own.group(2)).content(),
                    HashCost.parse(own.group(1)),
                    expected.length()));
        }
        if (hash != null
                && foreignPool.run(() -> HashFormats.parse(hash.value()).matches(password))) {
            return true;
        }
        derive(pool, password, new byte[SALT_BYTES], cost, HASH_BYTES);
        return false;
    }

    private byte[] derive(HashPool threads, String password, byte[] salt, HashCost hashCost, int length) {
        return threads.run(() -> argon2.derive(Argon2.Kind.OWN, password.getBytes(UTF_8), salt, hashCost, length));
    }
}
