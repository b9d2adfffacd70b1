package dev.latchkey.service.workers;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.turns.Owner;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Tells busy Accounts from quiet ones. One is busy for a while after it has started many requests a second while others of its
 * own still ran. Having many running does not make it so, since an overload piles up a quiet one's too. It keeps it so, but
 * only by those that the pacing is not holding back, or the pacing would never end.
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

    /** Requests at work, for each core, that give away a flood which is too costly to exceed the allowance. */
    private static final int CROWD = 4;

    private final int crowd;
    private final long nanosEach;
    private final LongSupplier nanos;
    private final Cache<String, Meter> meters;

    /** The last two quiet Accounts, since the very last may be the one that has just become busy. */
    private Visit latest;

    private Visit other;

    private record Visit(String account, long at) {}

    Demand(int cores, LongSupplier nanos) {
        this.nanosEach = Duration.ofSeconds(1).toNanos() / (ALLOWANCE * cores);
        this.crowd = CROWD * cores;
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
     * @param heldBack how many of those wait to be paced
     */
    synchronized boolean crowdsOthers(String account, String part, int running, int heldBack) {
        long now = nanos.getAsLong();
        Meter meter = meters.get(part, key -> new Meter(now));
        boolean isLatest = latest.account().equals(account);
        if (meter.isBusy(running > 1, running - heldBack >= crowd, now)) {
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
            busyUntil = now - BUSY_FOR;
        }

        boolean isBusy(boolean overlaps, boolean isCrowd, long now) {
            long spent = Math.max(spentUntil - now, busyUntil - now > 0 ? BURST - FIRST_BURST : 0);
            boolean wasBusyLately = now - busyUntil < BUSY_FOR;
            if ((overlaps && spent > BURST) || (isCrowd && wasBusyLately)) {
                busyUntil = now + BUSY_FOR;
            } else if (overlaps) {
                spent += nanosEach;
            }
            spentUntil = now + spent;
            return busyUntil - now > 0;
        }
    }
}
