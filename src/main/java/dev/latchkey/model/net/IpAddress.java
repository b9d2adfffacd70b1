package dev.latchkey.model.net;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import java.util.regex.Pattern;

/** An IP address in its canonical spelling. An IPv4 address mapped into IPv6 is that IPv4 address. */
public record IpAddress(String value) implements TextValue {
    private static final Pattern PLAIN_IPV4 =
            Pattern.compile("((25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])(\\.(?!\\z)|\\z)){4}");
    private static final int IPV6_SUBSCRIBER_BITS = 64;

    public IpAddress {
        if (!PLAIN_IPV4.matcher(value).matches()) {
            IPAddress address = value.contains(":") ? new IPAddressString(value).getAddress() : null;
            if (address == null || !address.isIPv6() || address.isMultiple() || address.isPrefixed()) {
                throw new InvalidValue("must be an IP address");
            }
            value = (address.toIPv6().isIPv4Mapped()
                            ? address.toIPv6().getEmbeddedIPv4Address()
                            : address.toIPv6().removeZone())
                    .toCanonicalString();
        }
    }

    /** What one subscriber controls: a single IPv4 address, but a whole IPv6 /64. */
    public String subscriber() {
        return value.contains(":")
                ? parsed().toPrefixBlock(IPV6_SUBSCRIBER_BITS).toCanonicalString()
                : value;
    }

    /** As a mail's domain (RFC 5321 section 4.1.3). */
    public String smtpLiteral() {
        return (value.contains(":") ? "[IPv6:" : "[") + value + "]";
    }

    IPAddress parsed() {
        return new IPAddressString(value).getAddress();
    }
}
