package dev.latchkey.service.upkeep;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Keeps background work to a third of the time. A busy machine makes a batch slower, and so the rest after it longer. */
public final class Pace {
    private static final int REST_PER_WORK = 2;
    private static final Duration LONGEST_REST = Duration.ofSeconds(1);

    private final long startedAt = System.nanoTime();

    private Pace() {}

    public static Pace startBatch() {
        return new Pace();
    }

    public void rest() {
        try {
            TimeUnit.NANOSECONDS.sleep(
                    Math.min(LONGEST_REST.toNanos(), REST_PER_WORK * (System.nanoTime() - startedAt)));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
