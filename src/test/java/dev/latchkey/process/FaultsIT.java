package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Npm;
import dev.latchkey.support.SystemServers;
import org.junit.jupiter.api.Test;

class FaultsIT {
    @Test
    void oneRoundOfFaultsBreaksNoEntryOfTheLedger() {
        SystemServers.require();
        assertThat(Npm.run("bench/faults", "1")).contains("crash PostgreSQL", " 0 entries of the ledger broken");
    }
}
