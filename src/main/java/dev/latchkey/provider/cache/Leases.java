package dev.latchkey.provider.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Spends a quota without a round trip for each use: a node takes a share from Redis and hands it out locally. The share
 * grows while it is used up quickly, so a busy key costs few round trips and a quiet one wastes nothing.
 */
@Singleton
public class Leases {
    private static final Duration LEASE_LIFE = Duration.ofSeconds(5);
    private static final Duration REFUSAL_LIFE = Duration.ofSeconds(1);
    private static final int SHARES_PER_QUOTA = 100;
    private static final long MAX_SHARE = 4096;

    private final SlidingWindows windows;
    private final Clock clock;
    private final Cache<String, Lease> leases = Caffeine.newBuilder()
            .maximumSize(50_000)
            .expireAfterWrite(Duration.ofMinutes(5))
            .executor(Runnable::run)
            .build();

    Leases(SlidingWindows windows, Clock clock) {
        this.windows = windows;
        this.clock = clock;
    }

    /** Takes one use, or says how long to wait for one. */
    public CompletableFuture<LeasedUse> take(Quota quota) {
        return leases.get(quota.key(), key -> new Lease()).take(quota);
    }

    private final class Lease {
        private final CompletableFuture<LeasedUse> allowed =
                CompletableFuture.completedFuture(new LeasedUse(null, this::giveBack));
        private long share;
        private long left;
        private long endMillis;

        /** Uses that were given back. Redis still counts them, so they are good until it stops. */
        private long returned;

        private long returnedEndMillis;
        private @Nullable Duration refusedFor;
        private CompletableFuture<?> renewal = allowed;

        synchronized CompletableFuture<LeasedUse> take(Quota quota) {
            long now = clock.millis();
            if (returned > 0 && now < returnedEndMillis) {
                returned--;
                return allowed;
            }
            returned = 0;
            boolean running = now < endMillis;
            if (running && left > 0) {
                left--;
                return allowed;
            }
            if (running && refusedFor != null) {
                return CompletableFuture.completedFuture(new LeasedUse(refusedFor, () -> {}));
            }
            if (renewal.isDone()) {
                long wanted = running ? share * 2 : (share - left) / 2;
                share = Math.max(1, Math.min(wanted, Math.min(MAX_SHARE, quota.max() / SHARES_PER_QUOTA)));
                renewal = windows.take(quota, share).thenAccept(allowance -> renew(allowance, quota));
            }
            return renewal.thenCompose(renewed -> take(quota));
        }

        private synchronized void giveBack() {
            returned++;
        }

        private synchronized void renew(Allowance allowance, Quota quota) {
            left = allowance.granted();
            if (left > 0) {
                returnedEndMillis = clock.millis() + quota.window().toMillis();
            }
            refusedFor = left == 0 ? allowance.untilMore() : null;
            endMillis = clock.millis() + (left == 0 ? REFUSAL_LIFE : LEASE_LIFE).toMillis();
        }
    }
}
