package dev.latchkey.model.turns;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Those who wait for one Account's next turn. Its parties are served round-robin. {@link Turns} guards it with its lock. */
final class AccountQueue {
    record Waiter(Owner owner, CompletableFuture<Turn> turn) {}

    /** In the order in which they are served next. */
    private final Map<String, Deque<Waiter>> parties = new LinkedHashMap<>();

    private int size;

    int size() {
        return size;
    }

    int sizeOf(String party) {
        Deque<Waiter> line = parties.get(party);
        return line == null ? 0 : line.size();
    }

    void add(Waiter waiter) {
        parties.computeIfAbsent(waiter.owner().party(), party -> new ArrayDeque<>())
                .add(waiter);
        size++;
    }

    Waiter removeNext() {
        Map.Entry<String, Deque<Waiter>> first = parties.entrySet().iterator().next();
        Waiter next = first.getValue().removeFirst();
        parties.remove(first.getKey());
        if (!first.getValue().isEmpty()) {
            parties.put(first.getKey(), first.getValue());
        }
        size--;
        return next;
    }

    /** The latest to come, of the party with the most waiting. */
    Waiter mostDispensable() {
        return Collections.max(parties.values(), Comparator.comparingInt(Deque::size))
                .getLast();
    }

    boolean remove(Waiter waiter) {
        Deque<Waiter> line = parties.get(waiter.owner().party());
        if (line == null || !line.remove(waiter)) {
            return false;
        }
        if (line.isEmpty()) {
            parties.remove(waiter.owner().party());
        }
        size--;
        return true;
    }
}
