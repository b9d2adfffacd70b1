package dev.latchkey.service.workers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.turns.Owner;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DemandTest {
    private long nanos;
    private final Demand demand = new Demand(2, () -> nanos);

    /** How many of that many requests are paced. */
    private long paced(String account, int count, int millisApart, int running) {
        return paced(account, count, millisApart, running, 0);
    }

    private long paced(String account, int count, int millisApart, int running, int heldBack) {
        return IntStream.range(0, count)
                .filter(i -> {
                    nanos += millisApart * 1_000_000L;
                    return demand.crowdsOthers(account, account, running, heldBack);
                })
                .count();
    }

    @Test
    void anAccountThatIsAloneIsNeverPaced() {
        paced(Owner.UNKNOWN.account(), 1, 1, 1);
        demand.crowdsOthers("busy", "its managers", 1, 0);

        assertThat(paced("busy", 5000, 1, 100)).isZero();
    }

    @Test
    void aBusyAccountIsPacedForAsLongAsAQuietOneIsAbout() {
        paced("quiet", 1, 1, 1);
        assertThat(paced("busy", 100, 1, 100)).isBetween(80L, 90L);
        assertThat(paced("busy", 10, 500, 2)).isEqualTo(10);
        assertThat(paced("busy", 3, 1000, 2)).isZero();

        paced("quiet", 1, 1, 1);
        assertThat(paced("busy", 1, 1, 2)).isOne();
    }

    @Test
    void itIsQuietAgainWhenItSlowsDownThoughThePacingStillPilesUpItsRequests() {
        paced("spiked", 100, 1, 100);
        paced("spiked", 90, 100, 100, 98);
        paced("quiet", 1, 1, 1);

        assertThat(paced("spiked", 20, 100, 100, 98)).isBetween(8L, 10L);
        assertThat(paced("spiked", 20, 100, 100, 98)).isZero();
    }

    @Test
    void oneThatWasBusyIsSoonBusyAgain() {
        paced("busy", 100, 1, 8);
        paced("busy", 101, 100, 4);
        paced("quiet", 1, 1, 1);

        assertThat(paced("busy", 100, 1, 4)).isBetween(80L, 90L);
    }

    @Test
    void aSlowFloodIsBusyAgainAsSoonAsItPilesUpUnpaced() {
        paced("flood", 30, 1, 30);
        paced("flood", 101, 100, 30, 29);
        paced("quiet", 1, 1, 1);

        assertThat(paced("flood", 5, 100, 30, 25)).isZero();
        assertThat(paced("flood", 5, 100, 30, 22)).isEqualTo(5);
    }

    @Test
    void theBunchAfterAStallDoesNotMakeARegularBusy() {
        paced("regular", 50, 100, 1);
        paced("quiet", 1, 1, 1);

        assertThat(paced("regular", 60, 1, 60)).isZero();
        assertThat(paced("regular", 60, 1, 60)).isPositive();
    }

    @Test
    void neitherAPileUpNorAFastScriptMakesAnAccountBusy() {
        paced("quiet", 1, 1, 1);
        assertThat(paced("slowed", 100, 50, 40)).isZero();
        paced("quiet", 1, 1, 1);
        assertThat(paced("script", 1000, 1, 1)).isZero();
    }
}
