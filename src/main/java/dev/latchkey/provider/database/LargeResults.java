package dev.latchkey.provider.database;

import dev.latchkey.model.Futures;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turn;
import dev.latchkey.model.turns.Turns;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Shares the heap among the requests that read many large rows. Every worker thread can hold a small result at once. A larger
 * one takes a turn, which the request keeps until its reply is written.
 */
@Singleton
public class LargeResults {
    /** Enough for a full page of users with a little metadata. */
    static final int SMALL_BYTES = 512 << 10;

    /** Enough for a full page of users with all the metadata that they may have. */
    static final int LARGE_BYTES = 16 << 20;

    private static final ThreadLocal<Request> CURRENT = new ThreadLocal<>();

    private final Turns turns = Turns.of("room for a large result", 6, 1).withQueue(192, Duration.ofSeconds(20));

    private static final class Request {
        private @Nullable Turn turn;
    }

    /** More rows matched than the heap should hold at once, so the caller must ask for fewer. */
    public static final class TooLarge extends RuntimeException {
        TooLarge() {
            super("the rows take more than " + LARGE_BYTES + " bytes");
        }
    }

    /** Background work needs no turn, since it has few threads. */
    public void asRequest(Runnable work) {
        Request request = new Request();
        CURRENT.set(request);
        try {
            work.run();
        } finally {
            CURRENT.remove();
            if (request.turn != null) {
                request.turn.close();
            }
        }
    }

    boolean needsTurn() {
        Request request = CURRENT.get();
        return request != null && request.turn == null;
    }

    void awaitTurn() {
        CURRENT.get().turn = Futures.await(turns.take(Owner.current()));
    }
}
