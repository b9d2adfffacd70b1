package dev.latchkey.support;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Many calls at once, which go on while the test does something else. */
public record Flood(List<CompletableFuture<Answer>> calls) {
    public static Flood of(int count, IntFunction<Answer> call) {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            return new Flood(IntStream.range(0, count)
                    .mapToObj(i -> CompletableFuture.supplyAsync(() -> call.apply(i), threads))
                    .toList());
        } finally {
            threads.shutdown();
        }
    }

    public List<Answer> answeredSoFar() {
        return calls.stream()
                .filter(CompletableFuture::isDone)
                .map(CompletableFuture::join)
                .toList();
    }

    public List<Answer> finish() {
        return calls.stream().map(CompletableFuture::join).toList();
    }
}
