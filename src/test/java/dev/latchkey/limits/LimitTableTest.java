package dev.latchkey.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.service.limit.Limit;
import org.junit.jupiter.api.Test;

class LimitTableTest {
    @Test
    void everyLimitIsDocumented() {
        assertThat(Limit.values())
                .allSatisfy(limit -> assertThat(DocumentedLimit.of(limit).max()).isPositive());
    }
}
