package dev.latchkey.provider.cache;

import java.time.Duration;

/**
 * At most {@code max} uses within any stretch of {@code window}, counted under one key.
 *
 * @param pool a node keeps the counters of each pool apart, so that a flood of keys in one evicts none of another
 */
public record Quota(String pool, String key, long max, Duration window) {
    /** A window is counted in this many slots, and a use counts until its whole slot has left the window. */
    static final int SLOTS = 60;

    long slotMillis() {
        return window.toMillis() / SLOTS;
    }
}
