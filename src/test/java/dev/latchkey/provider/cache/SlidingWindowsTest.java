package dev.latchkey.provider.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.config.Deployment;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A node's own counters, which it goes by while Redis is away. */
class SlidingWindowsTest {
    private final RedisLink neverConnected = new RedisLink(null, new Deployment(null, null, null, null, null));
    private final SlidingWindows windows =
            new SlidingWindows(neverConnected, Clock.fixed(Instant.parse("2026-01-01T00:00:00Z"), ZoneOffset.UTC));

    private static Quota quota(String pool, String key) {
        return new Quota(pool, key, 1, Duration.ofMinutes(10));
    }

    @Test
    void aFloodOfOtherCountersEvictsNoGuesses() {
        windows.take(quota("guesses", "victim"), 1).join();

        IntStream.range(0, 240_000).map(i -> i / 3).forEach(i -> {
            windows.take(quota("addresses", "address " + i), 1).join();
            windows.take(quota("guesses", "only looked at " + i), 0).join();
        });

        assertThat(windows.take(quota("guesses", "victim"), 1).join().granted()).isZero();
    }
}
