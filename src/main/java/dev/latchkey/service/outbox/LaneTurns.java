package dev.latchkey.service.outbox;

import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.model.outbox.QueuePath.Level;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turn;
import dev.latchkey.model.turns.Turns;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Shares a lane's threads among Accounts. Only the lane's dispatcher takes them, so what is free stays free until it does. */
final class LaneTurns {
    private static final int MAX_PER_ENDPOINT = 4;
    private static final int RATIO = 7;

    private final Turns threads;

    /** For an endpoint's tries beyond its first. They get half of the threads, so slow endpoints leave their Account's others room. */
    private final Turns extras;

    private final Map<QueuePath, Integer> inFlight = new HashMap<>();

    LaneTurns(int count) {
        // In a small lane too, one thread stays free of an Account that is alone.
        this.threads = Turns.of("an outbox thread", count, Math.min(RATIO, count - 1));
        this.extras = Turns.of("a further try at one endpoint", count / 2, RATIO);
    }

    /** One message's thread. */
    record Place(Owner owner, Runnable giveBack) {}

    boolean hasRoom() {
        return threads.hasRoom();
    }

    /** The Accounts and the queues that may not start another try now. */
    synchronized Predicate<QueuePath> busy() {
        Set<String> full = threads.full();
        Set<String> noExtras = extras.full();
        boolean anyExtras = extras.hasRoom();
        Map<QueuePath, Integer> tries = Map.copyOf(inFlight);
        return path -> {
            String account = path.nameAt(Level.ACCOUNT);
            int running = tries.getOrDefault(path, 0);
            return full.contains(account)
                    || running >= MAX_PER_ENDPOINT
                    || (running > 0 && (!anyExtras || noExtras.contains(account)));
        };
    }

    synchronized Place take(OutboxMessage message) {
        Owner owner = new Owner(
                message.queue().nameAt(Level.ACCOUNT),
                Objects.requireNonNullElse(message.target(), message.appId().value()));
        Turn thread = threads.tryTake(owner).orElseThrow();
        Turn extra = message.target() != null && inFlight.merge(message.queue(), 1, Integer::sum) > 1
                ? extras.tryTake(owner).orElseThrow()
                : null;
        return new Place(owner, () -> giveBack(message.queue(), thread, extra));
    }

    private synchronized void giveBack(QueuePath queue, Turn thread, @Nullable Turn extra) {
        inFlight.computeIfPresent(queue, (key, count) -> count == 1 ? null : count - 1);
        thread.close();
        if (extra != null) {
            extra.close();
        }
    }
}
