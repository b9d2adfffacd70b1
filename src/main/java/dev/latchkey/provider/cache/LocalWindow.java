package dev.latchkey.provider.cache;

import java.time.Duration;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The sliding window of sliding-window.lua, for one key on one node. */
final class LocalWindow {
    private final NavigableMap<Long, Long> usesBySlot = new TreeMap<>();

    synchronized Allowance take(Quota quota, long wanted, long nowMillis) {
        long slot = forgetOld(quota, nowMillis);
        long free = Math.max(
                0,
                quota.max()
                        - usesBySlot.values().stream()
                                .mapToLong(Long::longValue)
                                .sum());
        long granted = Math.min(wanted, free);
        record(quota, granted, nowMillis);
        long oldest = usesBySlot.isEmpty() ? slot : usesBySlot.firstKey();
        return new Allowance(
                granted,
                free - granted,
                Duration.ofMillis((oldest + Quota.SLOTS + 1) * quota.slotMillis() - nowMillis));
    }

    synchronized void record(Quota quota, long uses, long nowMillis) {
        if (uses > 0) {
            usesBySlot.merge(forgetOld(quota, nowMillis), uses, Long::sum);
        }
    }

    /** Returns the current slot. */
    private long forgetOld(Quota quota, long nowMillis) {
        long slot = nowMillis / quota.slotMillis();
        usesBySlot.headMap(slot - Quota.SLOTS).clear();
        return slot;
    }
}
