package dev.latchkey.service.workers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.threads.CpuLoad;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CoreSharesTest {
    private final CoreShares cores = new CoreShares(new CpuLoad());
    private final Owner busy = Owner.of(AccountId.random());

    @AfterEach
    void stop() {
        cores.stop();
    }

    private CompletableFuture<Void> beginMoreThanFit() {
        return CompletableFuture.allOf(Stream.generate(() -> cores.take(busy))
                .limit(Runtime.getRuntime().availableProcessors() + 1L)
                .toArray(CompletableFuture[]::new));
    }

    @Test
    void requestsThatNeverEndDoNotKeepTheirAccountsNextOnesOut() {
        assertThat(beginMoreThanFit()).succeedsWithin(Duration.ofSeconds(15));
    }

    @Test
    void anAccountWaitsOnlyForItsOwnTurns() {
        // With the timer stopped, no turn comes back.
        cores.stop();

        assertThat(beginMoreThanFit()).isNotDone();
        assertThat(cores.heldBack(busy)).isPositive();
        assertThat(cores.take(Owner.of(AccountId.random()))).isCompleted();
    }
}
