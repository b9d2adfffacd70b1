package dev.latchkey.provider.cache;

import java.time.Duration;

/**
 * The answer to a request for uses of a quota.
 *
 * @param untilMore when the oldest counted use leaves the window
 */
public record Allowance(long granted, long left, Duration untilMore) {}
