package dev.latchkey.model.turns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TurnsTest {
    private static final Duration FOREVER = Duration.ofHours(1);
    private static final Owner NOISY = new Owner("noisy", "");
    private static final Owner QUIET = new Owner("quiet", "");

    @Test
    void anAccountAloneGetsNearlyAllAndTheRestIsKeptForOthers() {
        Turns turns = Turns.of("a seat", 16, 7);

        assertThat(take(turns, NOISY, 20)).filteredOn(TurnsTest::isGranted).hasSize(14);
        assertThat(turns.full()).containsExactly("noisy");
        assertThat(turns.tryTake(NOISY)).isEmpty();
        assertThat(take(turns, QUIET, 3)).filteredOn(TurnsTest::isGranted).hasSize(2);
        assertThat(turns.hasRoom()).isFalse();
    }

    @Test
    void busyAccountsSettleAtEqualPartsAndLeaveRoom() {
        Turns turns = Turns.of("a seat", 64, 3).withQueue(10_000, FOREVER);
        Deque<Turn> running = new ArrayDeque<>();
        Deque<String> holders = new ArrayDeque<>();
        for (String account : List.of("a", "b", "c", "d", "e")) {
            take(turns, new Owner(account, ""), 1000)
                    .forEach(wanted -> wanted.thenAccept(turn -> {
                        running.add(turn);
                        holders.add(account);
                    }));
        }
        for (int i = 0; i < 200; i++) {
            holders.remove();
            running.remove().close();
        }

        for (String account : List.of("a", "b", "c", "d", "e")) {
            assertThat(holders).filteredOn(account::equals).hasSize(12);
        }
        assertThat(turns.tryTake(QUIET)).isPresent();
    }

    @Test
    void accountsAndTheirPartiesAreServedInRotation() {
        Turns turns = Turns.of("a seat", 1, 1).withQueue(100, FOREVER);
        Turn first = turns.tryTake(NOISY).orElseThrow();
        List<String> served = new ArrayList<>();
        Stream.of(NOISY.as("x"), NOISY.as("x"), NOISY.as("x"), NOISY.as("y"), QUIET.as("z"))
                .forEach(owner -> turns.take(owner)
                        .thenAccept(turn ->
                                turn.run(() -> served.add(Owner.current().party()))));
        first.close();

        assertThat(served).containsExactly("x", "z", "y", "x", "x");
        assertThat(Owner.current()).isEqualTo(Owner.SERVER);
    }

    @Test
    void theLongestQueueGivesUpItsPlaces() {
        Turns turns = Turns.of("a seat", 1, 1).withQueue(4, FOREVER);
        List<CompletableFuture<Turn>> flood = take(turns, NOISY.as("visitor"), 6);
        assertThat(flood)
                .filteredOn(CompletableFuture::isCompletedExceptionally)
                .containsExactly(flood.get(5));

        assertThat(turns.take(QUIET)).isNotDone();
        assertThat(turns.take(NOISY.as("owner"))).isNotDone();
        assertThat(flood.subList(3, 6)).allMatch(CompletableFuture::isCompletedExceptionally);
        assertThat(flood.subList(1, 3)).noneMatch(CompletableFuture::isDone);
        assertThatThrownBy(() -> Futures.await(flood.get(3))).isInstanceOfSatisfying(Refusal.class, refusal -> {
            assertThat(refusal.problem()).isEqualTo(Problem.UNAVAILABLE);
            assertThat(refusal.retryAfter()).isPositive();
        });
    }

    @Test
    void whoHasWaitedTooLongIsRefusedAndKeepsNoTurn() {
        Turns turns = Turns.of("a seat", 1, 1).withQueue(1, Duration.ofMillis(1));
        Turn first = turns.tryTake(NOISY).orElseThrow();

        assertThatThrownBy(() -> turns.run(QUIET, () -> "done")).hasMessage("quiet has waited too long for a seat");
        first.close();
        first.close();
        assertThat(take(turns, QUIET, 2)).filteredOn(TurnsTest::isGranted).hasSize(1);
    }

    @Test
    void noOrderOfEventsLosesATurnOrAWaiter() {
        Random random = new Random(13);
        for (int round = 0; round < 200; round++) {
            int capacity = 1 + random.nextInt(8);
            Turns turns = Turns.of("a seat", capacity, 1 + random.nextInt(4)).withQueue(random.nextInt(6), FOREVER);
            List<Turn> running = new ArrayList<>();
            List<CompletableFuture<?>> asked = new ArrayList<>();
            for (int step = 0; step < 100 || !running.isEmpty(); step++) {
                if (step < 100 && (running.isEmpty() || random.nextInt(5) < 3)) {
                    asked.add(turns.take(new Owner("a" + random.nextInt(4), "p" + random.nextInt(2)))
                            .thenAccept(running::add));
                } else {
                    running.remove(random.nextInt(running.size())).close();
                }
                assertThat(running.size()).isLessThanOrEqualTo(capacity);
            }
            assertThat(asked).allMatch(CompletableFuture::isDone);
            for (int i = 0; i < capacity; i++) {
                assertThat(turns.tryTake(new Owner("new" + i, ""))).isPresent();
            }
            assertThat(turns.hasRoom()).isFalse();
        }
    }

    private static List<CompletableFuture<Turn>> take(Turns turns, Owner owner, int times) {
        return Stream.generate(() -> turns.take(owner)).limit(times).toList();
    }

    private static boolean isGranted(CompletableFuture<Turn> turn) {
        return turn.isDone() && !turn.isCompletedExceptionally();
    }
}
