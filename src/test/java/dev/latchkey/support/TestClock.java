package dev.latchkey.support;

import io.quarkus.test.Mock;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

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
        boolean wasAhead = !offset.isZero();
        offset = Duration.ZERO;
        stoppedAt = null;
        // A chore that has read the later time would take the next test's rows for expired. One with a backlog reads it
        // anew.
        for (int tries = 0; wasAhead && tries < 100 && isChoreRunning(); tries++) {
            LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
        }
    }

    private static boolean isChoreRunning() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getClassName().endsWith(".upkeep.Chores"));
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
