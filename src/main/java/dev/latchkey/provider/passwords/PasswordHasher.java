package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.supplyAsync;

import dev.latchkey.config.HashCost;
import dev.latchkey.config.Settings;
import dev.latchkey.model.Futures;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.RandomText;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.provider.threads.LowPriorityThreads;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.function.Supplier;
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

    private static final double SLOW_MILLIS = 1000;
    private static final Duration MAX_WAIT = Duration.ofSeconds(20);

    /** One Account may hash on every core, and the turn that is left over spares the next one a wait. This also caps the memory. */
    private final Turns own = Turns.of("a password hash", CORES + 1, CORES).withQueue(96, MAX_WAIT);

    /** Hashes at another cost may take seconds and a quarter of the heap. So two run at once, never both for one Account. */
    private final Turns foreign = Turns.of("an imported hash", 2, 1).withQueue(32, MAX_WAIT);

    /** Threads that give way take one of these first. They may keep a turn for long, so together they leave one of each above. */
    private final Turns ownAtLowPriority =
            Turns.of("a password hash", CORES, CORES).withQueue(96, MAX_WAIT);

    private final Turns foreignAtLowPriority =
            Turns.of("an imported hash", 1, 1).withQueue(32, MAX_WAIT);

    private final Argon2 argon2 = Argon2.FASTEST;
    private final HashCost cost;
    private final LowPriorityThreads lowPriority;

    PasswordHasher(Settings settings, LowPriorityThreads lowPriority) {
        this.lowPriority = lowPriority;
        this.cost = settings.passwordHash();
    }

    public static void loadLibraries() {
        requireNonNull(Argon2.FASTEST);
    }

    public PasswordHash hash(Owner owner, Password password) {
        byte[] salt = RandomText.bytes(SALT_BYTES);
        byte[] hash = derive(own, owner, password.normalized(), salt, cost, HASH_BYTES);
        return new PasswordHash(PREFIX + cost + "$" + ForeignHash.Bytes.of(salt).base64() + "$"
                + ForeignHash.Bytes.of(hash).base64());
    }

    /** With no hash to compare, it takes as long as with one, so the time does not tell who has an account. */
    public boolean matches(Owner owner, Password password, @Nullable PasswordHash hash) {
        // Another system hashed the password as it was typed, and this one hashes its normal form.
        return Stream.of(password.normalized(), password.value())
                .distinct()
                .anyMatch(spelling -> givesWay(hash)
                        ? Futures.await(supplyAsync(() -> matches(owner, spelling, hash), lowPriority::execute))
                        : matches(owner, spelling, hash));
    }

    public boolean isOutdated(PasswordHash hash) {
        return !hash.value().startsWith(PREFIX + cost + "$");
    }

    /** Slow hashes fill a core with too few requests to make their Account a busy one. */
    private boolean givesWay(@Nullable PasswordHash hash) {
        return hash != null
                && isOutdated(hash)
                && !LowPriorityThreads.isCurrent()
                && InvalidValue.ifValid(() -> HashFormats.parse(hash.value()))
                        .filter(parsed -> parsed.cost() > SLOW_MILLIS)
                        .isPresent();
    }

    private boolean matches(Owner owner, String password, @Nullable PasswordHash hash) {
        Matcher parts = OWN_FORMAT.matcher(hash == null ? "" : hash.value());
        if (hash != null && parts.matches()) {
            ForeignHash.Bytes expected = new ForeignHash.Bytes(parts.group(3));
            return expected.matches(derive(
                    isOutdated(hash) ? foreign : own,
                    owner,
                    password,
                    new ForeignHash.Bytes(parts.group(2)).content(),
                    HashCost.parse(parts.group(1)),
                    expected.length()));
        }
        if (hash != null
                && inTurn(foreign, owner, () -> HashFormats.parse(hash.value()).matches(password))) {
            return true;
        }
        derive(own, owner, password, new byte[SALT_BYTES], cost, HASH_BYTES);
        return false;
    }

    private byte[] derive(Turns turns, Owner owner, String password, byte[] salt, HashCost hashCost, int length) {
        return inTurn(
                turns, owner, () -> argon2.derive(Argon2.Kind.OWN, password.getBytes(UTF_8), salt, hashCost, length));
    }

    private <T> T inTurn(Turns turns, Owner owner, Supplier<T> work) {
        return LowPriorityThreads.isCurrent()
                ? (turns.equals(own) ? ownAtLowPriority : foreignAtLowPriority).run(owner, () -> turns.run(owner, work))
                : turns.run(owner, work);
    }
}
