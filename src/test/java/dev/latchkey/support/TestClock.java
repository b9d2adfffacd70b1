package dev.latchkey.support;

import io.quarkus.test.Mock;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;

/** The server's clock in tests. It runs with the real one until a test moves or stops it, and is put back after each. */
@Mock
@Singleton
public class TestClock extends Clock {
    private static volatile Duration offset = Duration.ZERO;
    private static volatile Instant stoppedAt;

    public static void advance(Duration time) {
        offset = offset.plus(time);
    }

    /** Stops on a whole second, as the times in tokens are, so that a test can hit a limit exactly. */
    public static void stop() {
        stoppedAt = Instant.now().truncatedTo(ChronoUnit.SECONDS).plusSeconds(1);
    }

    public static void reset() {
        offset = Duration.ZERO;
        stoppedAt = null;
    }

    public static Instant now() {
        return (stoppedAt == null ? Instant.now().truncatedTo(ChronoUnit.MICROS) : stoppedAt).plus(offset);
    }

    @Override
    public Instant instant() {
        return now();
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException();
    }
}
