package dev.latchkey.provider.cache;

import dev.latchkey.config.RedisUrl;
import dev.latchkey.config.ServerUrl;
import dev.latchkey.config.SslMode;
import dev.latchkey.provider.net.HostNames;
import dev.latchkey.provider.net.TlsClients;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.RedisClientType;
import io.vertx.redis.client.RedisOptions;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes clients that know nothing of where Redis was before. */
final class RedisClients {
    private static final int CONNECTIONS = 16;
    private static final int MAX_WAITING = 4096;
    private static final int CONNECT_TIMEOUT_MILLIS = 1000;

    private final Vertx vertx;
    private final RedisUrl url;

    /** Each client begins with the next host or address, since a silent one would hold up all behind it. */
    private final AtomicInteger turn = new AtomicInteger();

    private record Endpoint(ServerUrl server, InetAddress address) {}

    RedisClients(Vertx vertx, RedisUrl url) {
        this.vertx = vertx;
        this.url = url;
    }

    Future<Redis> create() {
        List<Future<List<Endpoint>>> lookups =
                url.servers().stream().map(this::endpoints).toList();
        return Future.join(lookups).transform(done -> {
            List<Endpoint> endpoints = new ArrayList<>();
            lookups.stream().filter(Future::succeeded).map(Future::result).forEach(endpoints::addAll);
            if (endpoints.isEmpty()) {
                return Future.failedFuture(done.cause());
            }
            Collections.rotate(endpoints, -(turn.getAndIncrement() % endpoints.size()));
            Map<String, InetAddress> first = new HashMap<>();
            endpoints.stream()
                    .filter(endpoint -> needsName(endpoint.server()))
                    .forEach(endpoint -> first.putIfAbsent(endpoint.server().host(), endpoint.address()));
            List<ServerUrl> servers = endpoints.stream()
                    .map(endpoint -> needsName(endpoint.server())
                            ? endpoint.server()
                            : endpoint.server().at(endpoint.address()))
                    .distinct()
                    .toList();
            return Future.succeededFuture(
                    Redis.createClient(first.isEmpty() ? vertx : new PinnedAddresses(vertx, first), options(servers)));
        });
    }

    /** TLS needs the name. Otherwise the client gets addresses, as it cannot read a name with an underscore. */
    private boolean needsName(ServerUrl server) {
        return url.tls().mode() != SslMode.DISABLE && !server.host().contains("_");
    }

    private Future<List<Endpoint>> endpoints(ServerUrl server) {
        return HostNames.resolve(server, vertx.getOrCreateContext())
                .timeout(RedisLink.PROBE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .map(found -> found.stream()
                        .map(address -> new Endpoint(server, address.getAddress()))
                        .toList());
    }

    private RedisOptions options(List<ServerUrl> servers) {
        RedisOptions options = new RedisOptions()
                .setType(RedisClientType.valueOf(url.mode().name()))
                .setEndpoints(servers.stream().map(ServerUrl::withLogin).toList())
                .setMasterName(url.master())
                .setMaxPoolSize(CONNECTIONS)
                .setMaxPoolWaiting(MAX_WAITING);
        options.getNetClientOptions()
                .setSsl(url.tls().mode() != SslMode.DISABLE)
                .setTcpKeepAlive(true)
                .setConnectTimeout(CONNECT_TIMEOUT_MILLIS);
        TlsClients.configure(options.getNetClientOptions(), url.tls());
        return options;
    }
}
