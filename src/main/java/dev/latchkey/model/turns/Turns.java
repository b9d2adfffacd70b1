package dev.latchkey.model.turns;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.turns.AccountQueue.Waiter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares something scarce among Accounts.
 *
 * <p>An Account gets another turn only while it holds fewer than {@code ratio} times those that are free (the dynamic
 * threshold of Choudhury and Hahne, 1998). So one that is alone holds up to {@code ratio / (ratio + 1)} of all, several busy
 * ones settle at equal parts, and some turns stay free for whoever comes next.
 *
 * <p>The rest wait in their Account's own queue. A turn that comes free goes to the Account that holds fewest, and among
 * equals round-robin. When all places for waiting are taken, the longest queue gives one up.
 */
public final class Turns {
    private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

    private final String what;
    private final int capacity;
    private final int ratio;
    private final int places;
    private final Duration patience;
    private final Map<String, Integer> held = new HashMap<>();

    /** None is empty, and none may have a turn now. In the order in which equals are served. */
    private final Map<String, AccountQueue> queues = new LinkedHashMap<>();

    private int free;
    private int waiting;

    private Turns(String what, int capacity, int ratio, int places, Duration patience) {
        this.what = what;
        this.capacity = capacity;
        this.ratio = ratio;
        this.places = places;
        this.patience = patience;
        this.free = capacity;
    }

    /**
     * With no queue: who cannot have a turn at once is refused.
     *
     * @param what names one turn in the log, as in "a database connection"
     */
    public static Turns of(String what, int capacity, int ratio) {
        return new Turns(what, capacity, ratio, 0, Duration.ZERO);
    }

    /** Lets so many wait in all, each for so long. */
    public Turns withQueue(int maxWaiting, Duration maxWait) {
        return new Turns(what, capacity, ratio, maxWaiting, maxWait);
    }

    /** Waits for a turn and works in it. Never call this on an event loop. */
    public <T extends @Nullable Object> T run(Owner owner, Supplier<T> work) {
        return Futures.await(take(owner)).get(work);
    }

    /** Completes with the turn, perhaps on the thread that gave it back, or fails with 503. */
    public CompletableFuture<Turn> take(Owner owner) {
        Waiter waiter;
        Waiter refused;
        synchronized (this) {
            if (mayTake(owner.account())) {
                return CompletableFuture.completedFuture(grant(owner));
            }
            waiter = new Waiter(owner, new CompletableFuture<>());
            queues.computeIfAbsent(owner.account(), account -> new AccountQueue())
                    .add(waiter);
            waiting++;
            refused = waiting > places ? pushOut(waiter) : null;
        }
        if (refused != null) {
            refused.turn().completeExceptionally(busy(refused.owner(), "has too many waiting for "));
        }
        return waiter.turn()
                .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
                .exceptionally(failure -> {
                    leave(waiter);
                    throw failure instanceof Refusal refusal ? refusal : busy(owner, "has waited too long for ");
                });
    }

    /** For work that waits elsewhere, such as in a table. */
    public synchronized Optional<Turn> tryTake(Owner owner) {
        return mayTake(owner.account()) ? Optional.of(grant(owner)) : Optional.empty();
    }

    public synchronized int waiting() {
        return waiting;
    }

    /** Whether an Account that holds no turn would get one now. */
    public synchronized boolean hasRoom() {
        return free > 0;
    }

    /** Of the Accounts that hold turns, those that would not get another now. */
    public synchronized Set<String> full() {
        return held.keySet().stream().filter(account -> !mayTake(account)).collect(toUnmodifiableSet());
    }

    private boolean mayTake(String account) {
        return heldBy(account) < (long) ratio * free;
    }

    private int heldBy(String account) {
        return held.getOrDefault(account, 0);
    }

    private Turn grant(Owner owner) {
        free--;
        return new Turn(owner, held.merge(owner.account(), 1, Integer::sum), () -> giveBack(owner.account()));
    }

    private void giveBack(String account) {
        List<Runnable> handOvers = new ArrayList<>(0);
        synchronized (this) {
            free++;
            held.computeIfPresent(account, (key, count) -> count == 1 ? null : count - 1);
            for (Waiter next = removeNext(); next != null; next = removeNext()) {
                CompletableFuture<Turn> wanted = next.turn();
                Turn turn = grant(next.owner());
                handOvers.add(() -> {
                    if (!wanted.complete(turn)) {
                        turn.close();
                    }
                });
            }
        }
        // Outside the lock, since a waiter's work may begin on this thread.
        handOvers.forEach(Runnable::run);
    }

    private @Nullable Waiter removeNext() {
        if (waiting == 0) {
            return null;
        }
        String account = Collections.min(queues.keySet(), Comparator.comparingInt(this::heldBy));
        if (!mayTake(account)) {
            return null;
        }
        AccountQueue queue = requireNonNull(queues.remove(account));
        Waiter next = queue.removeNext();
        if (queue.size() > 0) {
            queues.put(account, queue);
        }
        waiting--;
        return next;
    }

    /** The newcomer goes, unless another Account or another party of its own has more waiting. */
    private Waiter pushOut(Waiter newcomer) {
        AccountQueue own = requireNonNull(queues.get(newcomer.owner().account()));
        AccountQueue longest = Collections.max(queues.values(), Comparator.comparingInt(AccountQueue::size));
        Waiter loser = (longest.size() > own.size() ? longest : own).mostDispensable();
        if (longest.size() == own.size()
                && own.sizeOf(loser.owner().party())
                        == own.sizeOf(newcomer.owner().party())) {
            loser = newcomer;
        }
        leave(loser);
        return loser;
    }

    private synchronized void leave(Waiter waiter) {
        AccountQueue queue = queues.get(waiter.owner().account());
        if (queue != null && queue.remove(waiter)) {
            waiting--;
            if (queue.size() == 0) {
                queues.remove(waiter.owner().account());
            }
        }
    }

    private Refusal busy(Owner owner, String why) {
        return Refusal.retryLater(Problem.UNAVAILABLE, RETRY_AFTER, owner.account() + " " + why + what);
    }
}
