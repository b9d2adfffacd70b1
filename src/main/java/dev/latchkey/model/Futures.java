package dev.latchkey.model;

import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The bridge from straight-line code on a worker thread to the reactive clients. */
public final class Futures {
    private Futures() {}

    /** Waits for the result, and throws a failure as it was raised. Never call this on an event loop. */
    public static <T extends @Nullable Object> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().join();
        } catch (CompletionException e) {
            throw cause(e) instanceof RuntimeException unchecked ? unchecked : e;
        }
    }

    /** What a stage really failed with. */
    public static Throwable cause(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }
}
