package dev.latchkey.provider.passwords;

import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Threads that hash passwords. Their number caps the memory that hashing takes, and their queue the waiting. */
final class HashPool {
    private final ExecutorService threads;

    HashPool(int size, int maxWaiting) {
        threads =
                new ThreadPoolExecutor(size, size, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(maxWaiting), task -> {
                    Thread thread = new Thread(task, "password-hash");
                    thread.setDaemon(true);
                    return thread;
                });
    }

    <T> T run(Supplier<T> hashing) {
        try {
            return Futures.await(CompletableFuture.supplyAsync(hashing, threads));
        } catch (RejectedExecutionException full) {
            throw Refusal.retryLater(
                    Problem.UNAVAILABLE, Duration.ofSeconds(1), "too many passwords wait to be hashed");
        }
    }
}
