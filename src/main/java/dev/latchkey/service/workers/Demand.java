package dev.latchkey.service.workers;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.turns.Owner;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Tells busy Accounts from quiet ones. One becomes busy by starting many requests a second while others of its own still run,
 * and stays so until its requests stop overlapping. Having many running is not enough, since a quiet one's pile up in an
 * overload too.
 */
final class Demand {
    /** Overlapping requests a second, for each core. */
    private static final long ALLOWANCE = 12;

    private static final long BURST = Duration.ofMillis(500).toNanos();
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
                .expireAfterAccess(Duration.ofNanos(MEMORY))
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
        Meter meter = running > 1 ? meters.get(part, key -> new Meter(now)) : meters.getIfPresent(part);
        boolean isLatest = latest.account().equals(account);
        if (meter != null && meter.isBusy(running > 1, now)) {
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
            spentUntil = now;
            busyUntil = now;
        }

        boolean isBusy(boolean overlaps, long now) {
            if (overlaps && (spentUntil - now > BURST || busyUntil - now > 0)) {
                busyUntil = now + MEMORY;
            } else if (overlaps) {
                spentUntil = now + Math.max(0, spentUntil - now) + nanosEach;
            }
            return busyUntil - now > 0;
        }
    }
}
