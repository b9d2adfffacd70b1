package dev.latchkey.provider.cache;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a request for one use of a leased quota.
 *
 * @param refusedFor how long to wait for one, or null if it was granted
 * @param giveBack makes a granted use free again, on this node. Run it once at most
 */
public record LeasedUse(@Nullable Duration refusedFor, Runnable giveBack) {}
