package dev.latchkey.provider.net;

import dev.latchkey.config.ServerUrl;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.security.Security;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Looks up names as the system does, and follows a name that moves. */
public final class HostNames {
    /** Threads of its own, since every worker may be waiting for the very server that is looked up. */
    private static final ExecutorService LOOKUPS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "host-lookup");
        thread.setDaemon(true);
        return thread;
    });

    private HostNames() {}

    /** The JVM would keep an address for 30 seconds and a miss for 10. Call it before the first look-up. */
    public static void cacheBriefly() {
        Security.setProperty("networkaddress.cache.ttl", "2");
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
    }

    /** Every address, each of which keeps the name for TLS to check. */
    public static Future<List<InetSocketAddress>> resolve(ServerUrl server, Context context) {
        return Future.fromCompletionStage(lookUp(server.hostName()), context)
                .map(addresses -> addresses.stream()
                        .map(address -> new InetSocketAddress(address, server.port()))
                        .toList());
    }

    public static CompletableFuture<List<InetAddress>> lookUp(String host) {
        CompletableFuture<List<InetAddress>> addresses = new CompletableFuture<>();
        LOOKUPS.execute(() -> {
            try {
                addresses.complete(List.of(InetAddress.getAllByName(host)));
            } catch (UnknownHostException | RuntimeException e) {
                addresses.completeExceptionally(e);
            }
        });
        return addresses;
    }
}
