package dev.latchkey.provider.outbound;

import dev.latchkey.config.OutboundSettings;
import dev.latchkey.config.ServerUrl;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.net.IpRanges;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the ways to a URL's server, in the order in which they are tried. */
record Routes(AddressPolicy policy, OutboundSettings.@Nullable Proxy proxy) {
    static final String NOT_PERMITTED =
            "must be https and lead to a public address, unless LATCHKEY_OUTBOUND_ALLOW has its range";

    private static final int MAX_ADDRESSES = 16;

    /** Those of its addresses that the policy permits. A proxy is given the address, never the name. */
    List<Route> checked(URI uri, Errand errand) {
        return to(known(errand.addressesOf(uri.getHost())).stream()
                .filter(address -> policy.permits(address, Route.isTls(uri)))
                .toList());
    }

    /** A proxy is given the name, which its rules may go by and which only it may be able to resolve. */
    List<Route> trusted(URI uri, Errand errand) {
        ServerUrl server = proxyForTrusted(uri, errand);
        return server == null
                ? to(known(errand.addressesOf(uri.getHost())))
                : List.of(new Route(uri.getHost().replaceAll("[\\[\\]]", ""), server));
    }

    @Nullable ServerUrl proxyForTrusted(URI uri, Errand errand) {
        if (proxy == null) {
            return null;
        }
        IpRanges bypass = proxy.bypass();
        return !bypass.isEmpty() && errand.addressesOf(uri.getHost()).stream().anyMatch(bypass::contains)
                ? null
                : proxy.server();
    }

    private List<Route> to(List<IpAddress> addresses) {
        if (addresses.isEmpty()) {
            throw new OutboundFailure("the URL " + NOT_PERMITTED);
        }
        return addresses.stream()
                .limit(MAX_ADDRESSES)
                .map(address -> new Route(
                        address.value(), proxy == null || proxy.bypass().contains(address) ? null : proxy.server()))
                .toList();
    }

    private static List<IpAddress> known(List<IpAddress> addresses) {
        if (addresses.isEmpty()) {
            throw new OutboundFailure("the host name is not known");
        }
        return addresses;
    }
}
