package dev.latchkey.model.net;

import dev.latchkey.model.text.InvalidValue;
import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import java.util.Arrays;
import java.util.List;

/** A list of CIDR ranges. */
public final class IpRanges {
    public static final IpRanges NONE = new IpRanges(List.of());

    private final List<IPAddress> ranges;

    private IpRanges(List<IPAddress> ranges) {
        this.ranges = ranges;
    }

    public static IpRanges parse(String commaSeparated) {
        return new IpRanges(Arrays.stream(commaSeparated.split("[,\\s]+"))
                .filter(range -> !range.isEmpty())
                .map(IpRanges::range)
                .toList());
    }

    public boolean isEmpty() {
        return ranges.isEmpty();
    }

    public boolean contains(IpAddress address) {
        if (ranges.isEmpty()) {
            return false;
        }
        IPAddress parsed = address.parsed();
        return ranges.stream().anyMatch(range -> range.contains(parsed));
    }

    private static IPAddress range(String text) {
        boolean whole = InvalidValue.ifValid(() -> new IpAddress(text.replaceFirst("/[0-9]+$", "")))
                .isPresent();
        IPAddress range = whole ? new IPAddressString(text).getAddress() : null;
        if (range == null) {
            throw new InvalidValue("must list CIDR ranges such as 10.0.0.0/8, and '" + text + "' is not one");
        }
        return range.toPrefixBlock();
    }
}
