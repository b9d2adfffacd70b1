package dev.latchkey.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.text.InvalidValue;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuotaDefaultsTest {
    @Test
    void aListChangesWhatItNamesAndUnlimitedLiftsTheRest() {
        QuotaDefaults some = QuotaDefaults.parse("Apps = 10, stored_imports=8GiB");
        assertThat(some.of(AccountQuota.APPS).most()).isEqualTo(10);
        assertThat(some.of(AccountQuota.STORED_IMPORTS).most()).isEqualTo(8L << 30);
        assertThat(some.of(AccountQuota.MAIL_TO_STRANGERS).most()).isEqualTo(1000);

        QuotaDefaults lifted = QuotaDefaults.parse("apps=0,unlimited");
        assertThat(lifted.of(AccountQuota.APPS).allows(1)).isFalse();
        assertThat(lifted.of(AccountQuota.MAIL_TO_STRANGERS).isUnlimited()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            app=3 | mail_to_strangers
            apps | apps=10
            apps=-1 | whole number
            apps=1KiB | whole number
            apps=1,apps=2 | twice
            sessions_per_user=0 | from 1
            stored_imports=8GB | 8GiB
            stored_imports=9999999999TiB | 8GiB
            """)
    void aFaultIsNamed(String text, String cause) {
        assertThatThrownBy(() -> QuotaDefaults.parse(text))
                .isInstanceOf(InvalidValue.class)
                .hasMessageContaining(cause);
    }

    @Test
    void everyLimitIsReadBackAsItIsStored() {
        new Random(13).longs(1000, 1, 1L << 53).mapToObj(QuotaLimit::of).forEach(limit -> {
            for (AccountQuota quota : AccountQuota.values()) {
                assertThat(QuotaLimit.parse(quota, limit.text())).isEqualTo(limit);
            }
        });
    }
}
