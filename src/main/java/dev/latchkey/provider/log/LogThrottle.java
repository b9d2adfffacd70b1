package dev.latchkey.provider.log;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import org.jboss.logging.Logger;

/** Keeps a fault that goes on from filling the log: it is a warning once in a while, and otherwise a debug line. */
public final class LogThrottle {
    private static final Duration QUIET = Duration.ofMinutes(15);

    private final Cache<String, Boolean> recent =
            Caffeine.newBuilder().expireAfterWrite(QUIET).maximumSize(10_000).build();

    /** The level for a line about this fault, which is named so that each recurrence has the same name. */
    public Logger.Level levelFor(String fault) {
        return recent.asMap().putIfAbsent(fault, true) == null ? Logger.Level.WARN : Logger.Level.DEBUG;
    }
}
