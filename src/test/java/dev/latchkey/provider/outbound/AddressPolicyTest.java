package dev.latchkey.provider.outbound;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.net.IpRanges;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Only classifies addresses; nothing here opens a connection. */
class AddressPolicyTest {
    private static final AddressPolicy DEFAULT = new AddressPolicy(IpRanges.NONE);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0.0.0",
                "10.1.2.3",
                "100.64.0.1",
                "127.0.0.1",
                "127.9.9.9",
                "169.254.169.254",
                "172.31.255.255",
                "192.168.0.1",
                "198.18.0.1",
                "224.0.0.1",
                "255.255.255.255",
                "168.63.129.16",
                "::",
                "::1",
                "::ffff:127.0.0.1",
                "::ffff:a00:1",
                "::127.0.0.1",
                "64:ff9b::a00:1",
                "2002:a00:1::",
                "2001::1",
                "fc00::1",
                "fd00:ec2::254",
                "fe80::1",
                "ff02::1"
            })
    void internalAddressesAreRefused(String address) {
        assertThat(DEFAULT.permits(new IpAddress(address), true)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"93.184.216.34", "172.32.0.1", "100.128.0.1", "2606:2800:220:1::1"})
    void publicAddressesNeedTls(String address) {
        assertThat(DEFAULT.permits(new IpAddress(address), true)).isTrue();
        assertThat(DEFAULT.permits(new IpAddress(address), false)).isFalse();
    }

    @Test
    void anOperatorsRangeIsOpenEvenWithoutTls() {
        AddressPolicy policy = new AddressPolicy(IpRanges.parse("10.1.0.0/16"));
        assertThat(policy.permits(new IpAddress("10.1.2.3"), false)).isTrue();
        assertThat(policy.permits(new IpAddress("10.2.2.3"), true)).isFalse();
    }
}
