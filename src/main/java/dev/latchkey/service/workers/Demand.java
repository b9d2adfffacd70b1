package dev.latchkey.service.workers;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.turns.Owner;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Tells busy Accounts from quiet ones. One is busy for a while after it has started many requests a second while others of its
 * own still ran. Having many running neither makes nor keeps it so, since an overload or the pacing itself piles them up.
 */
final class Demand {
    /** Overlapping requests a second, for each core. */
    private static final long ALLOWANCE = 12;

    /** How much of the allowance an Account may take at once when it has just arrived, or has just been busy. */
    private static final long FIRST_BURST = Duration.ofMillis(500).toNanos();

    /** What a calm one saves up to. A stall of the server bunches its requests, which must not make it busy. */
    private static final long BURST = Duration.ofSeconds(4).toNanos();

    private static final long BUSY_FOR = Duration.ofSeconds(10).toNanos();
    private static final long MEMORY = Duration.ofSeconds(6).toNanos();

    private final long nanosEach;
    private final LongSupplier nanos;
    private final Cache<String, Meter> meters;

    /** The last two quiet Accounts, since the very last may be the one that has just become busy. */
    private Visit latest;

    private Visit other;

    private record Visit(String account, long at) {}

    Demand(int cores, LongSupplier nanos) {
        this.nanosEach = Duration.ofSeconds(1).toNanos() / (ALLOWANCE * cores);
        this.nanos = nanos;
        this.meters = Caffeine.newBuilder()
                .expireAfterAccess(Duration.ofMinutes(5))
                .maximumSize(10_000)
                .build();
        this.latest = new Visit("", nanos.getAsLong() - MEMORY);
        this.other = latest;
    }

    /**
     * Counts a request as it begins, and says whether its Account is busy while a quiet one is being served.
     *
     * @param part the Account's visitors or its managers, which are counted apart
     * @param running the part's requests, this one among them
     */
    synchronized boolean crowdsOthers(String account, String part, int running) {
        long now = nanos.getAsLong();
        Meter meter = meters.get(part, key -> new Meter(now));
        boolean isLatest = latest.account().equals(account);
        if (meter.isBusy(running > 1, now)) {
            return now - (isLatest ? other : latest).at() < MEMORY;
        }
        if (!account.equals(Owner.UNKNOWN.account())) {
            other = isLatest ? other : latest;
            latest = new Visit(account, now);
        }
        return false;
    }

    /** The generic cell rate algorithm of ITU-T I.371. */
    private final class Meter {
        private long spentUntil;
        private long busyUntil;

        Meter(long now) {
            spentUntil = now + BURST - FIRST_BURST;
            busyUntil = now;
        }

        boolean isBusy(boolean overlaps, long now) {
            long spent = Math.max(spentUntil - now, busyUntil - now > 0 ? BURST - FIRST_BURST : 0);
            if (overlaps && spent > BURST) {
                busyUntil = now + BUSY_FOR;
            } else if (overlaps) {
                spent += nanosEach;
            }
            spentUntil = now + spent;
            return busyUntil - now > 0;
        }
    }
}
