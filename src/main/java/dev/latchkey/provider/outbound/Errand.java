package dev.latchkey.provider.outbound;

import dev.latchkey.model.Futures;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turn;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.provider.net.HostNames;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** One outbound call, with the turn and the deadline that cover both its look-up and its request. */
final class Errand implements AutoCloseable {
    private final Turn turn;
    private final long deadline;
    private CompletableFuture<?> lookUp = CompletableFuture.completedFuture(null);

    /** Waits for the owner's turn. */
    Errand(Turns turns, Owner owner, Duration timeout) {
        this.turn = Futures.await(turns.take(owner));
        this.deadline = System.nanoTime() + timeout.toNanos();
    }

    /** Empty if the name is not known. */
    List<IpAddress> addressesOf(String host) {
        CompletableFuture<List<InetAddress>> found = HostNames.lookUp(host);
        lookUp = found;
        try {
            return await(found.copy()).stream()
                    .map(address -> new IpAddress(address.getHostAddress().replaceFirst("%.*", "")))
                    .distinct()
                    .toList();
        } catch (CompletionException e) {
            if (e.getCause() instanceof TimeoutException) {
                throw new OutboundFailure("the look-up of the host name took too long");
            }
            return List.of();
        }
    }

    /** Fails with a {@link TimeoutException} as its cause once the time is up. */
    <T> T await(CompletableFuture<T> step) {
        return step.orTimeout(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
                .join();
    }

    /** The system's resolver cannot be interrupted, so a look-up that was given up keeps the turn until its thread is free. */
    @Override
    public void close() {
        var unused = lookUp.whenComplete((addresses, failure) -> turn.close());
    }
}
