package dev.latchkey.provider.database;

import io.netty.channel.Channel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.impl.VertxInternal;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.SocketAddress;
import io.vertx.core.net.impl.NetSocketInternal;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.impl.PgConnectionFactory;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The driver's connection factory, with a hand on each socket before the login. The driver has no option to demand
 * channel binding, to give up on a login or to close a connection whose server is silent.
 */
final class Sockets extends PgConnectionFactory {
    /** One try at one address. */
    static final class Attempt extends PgConnectOptions {
        private final SocketAddress address;
        private final boolean requiresChannelBinding;
        private final CompletableFuture<Boolean> abandoned = new CompletableFuture<>();
        private final CompletableFuture<Boolean> loggedIn = new CompletableFuture<>();

        Attempt(PgConnectOptions options, InetSocketAddress address, boolean requiresChannelBinding) {
            super(options);
            // The copy leaves this one out.
            setUseLayer7Proxy(options.getUseLayer7Proxy());
            this.address = SocketAddress.inetSocketAddress(address);
            this.requiresChannelBinding = requiresChannelBinding;
        }

        @Override
        public SocketAddress getSocketAddress() {
            return address;
        }

        void hasLoggedIn() {
            loggedIn.complete(true);
        }

        void abandon() {
            abandoned.complete(true);
        }
    }

    private final Set<Channel> channels = ConcurrentHashMap.newKeySet();

    Sockets(Vertx vertx) {
        super((VertxInternal) vertx, () -> Future.failedFuture("each attempt brings its own options"));
    }

    void closeAll() {
        channels.forEach(Sockets::cut);
        close(Promise.promise());
    }

    /** The driver calls only connect(address, serverName) on it. */
    @Override
    protected NetClient netClient(NetClientOptions options) {
        NetClient client = super.netClient(options);
        Attempt attempt = (Attempt) options;
        return (NetClient) Proxy.newProxyInstance(
                Sockets.class.getClassLoader(),
                new Class<?>[] {NetClient.class},
                (proxy, method, arguments) -> client.connect(attempt.address).map(socket -> opened(socket, attempt)));
    }

    private NetSocket opened(NetSocket socket, Attempt attempt) {
        Channel channel = ((NetSocketInternal) socket).channelHandlerContext().channel();
        if (attempt.requiresChannelBinding) {
            channel.pipeline().addBefore("handler", "channel-binding", new ChannelBindingGuard());
        }
        channels.add(channel);
        channel.closeFuture().addListener(closed -> channels.remove(channel));
        var unused = attempt.abandoned.thenRun(() -> cut(channel));
        unused = attempt.loggedIn.thenRun(() -> passWholeMessages(channel));
        return socket;
    }

    /**
     * The driver frees what it has decoded only when a read ends where a message does. Otherwise it keeps a whole result on the
     * heap, and copies it again and again as it grows. A message is a type, and a length that counts itself.
     */
    private static void passWholeMessages(Channel channel) {
        channel.pipeline()
                .addBefore(
                        "codec",
                        "messages",
                        new LengthFieldBasedFrameDecoder(Integer.MAX_VALUE, 1, Integer.BYTES, -Integer.BYTES, 0));
    }

    /** Goes round the driver's handler, which would say goodbye and wait for the server to hang up. */
    private static void cut(Channel channel) {
        channel.eventLoop().execute(() -> {
            if (channel.isOpen()) {
                var unused = channel.pipeline().firstContext().close();
            }
        });
    }
}
