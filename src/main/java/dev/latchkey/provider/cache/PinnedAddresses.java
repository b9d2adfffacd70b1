package dev.latchkey.provider.cache;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.impl.CloseFuture;
import io.vertx.core.impl.ContextInternal;
import io.vertx.core.impl.VertxInternal;
import io.vertx.core.impl.VertxWrapper;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.SocketAddress;
import io.vertx.core.net.impl.NetClientImpl;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;

/**
 * Has a Redis client reach a name at the address that we chose, while TLS still goes by the name. The client has no
 * option for that, and would always take the first address.
 */
@SuppressWarnings("deprecation") // Of methods that the wrapper only passes on.
final class PinnedAddresses extends VertxWrapper {
    private final Map<String, InetAddress> byName;

    /** @param byName addresses that carry their names */
    PinnedAddresses(Vertx vertx, Map<String, InetAddress> byName) {
        super((VertxInternal) vertx);
        this.byName = byName;
    }

    @Override
    public NetClient createNetClient(NetClientOptions options) {
        CloseFuture closed = new CloseFuture();
        NetClientImpl client = new NetClientImpl(delegate, null, options, closed) {
            @Override
            public Future<NetSocket> connect(ContextInternal context, SocketAddress server, String serverName) {
                return super.connect(context, pinned(server), serverName);
            }
        };
        closed.add(client);
        return client;
    }

    /** Sentinels and clusters also announce servers of their own. */
    private SocketAddress pinned(SocketAddress server) {
        InetAddress address = byName.get(server.host());
        return address == null
                ? server
                : SocketAddress.inetSocketAddress(new InetSocketAddress(address, server.port()));
    }
}
