package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.config.DatabaseAccess;
import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.ServerUrl;
import dev.latchkey.provider.net.HostNames;
import dev.latchkey.provider.net.TlsClients;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.impl.ContextInternal;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import io.vertx.sqlclient.SqlConnection;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Opens connections as libpq does with target_session_attrs=read-write: to the first address that takes writes. */
final class Connector {
    /** It is on for a standby too. */
    static final String READ_ONLY_QUERY = "SELECT current_setting('transaction_read_only')";

    static final String READ_ONLY = "the server is a standby or read-only";
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(3);

    private final DatabaseUrl url;
    private final PgConnectOptions options;
    private final SessionSettings settings;
    private final long timeoutMillis;
    private volatile InetSocketAddress lastGood;

    /** No address could be used. */
    static final class Unreachable extends RuntimeException {
        Unreachable(Throwable cause) {
            super(cause.getMessage(), cause, false, false);
        }
    }

    Connector(DatabaseUrl url, DatabaseAccess access, SessionSettings settings) {
        this.url = url;
        this.settings = settings;
        this.timeoutMillis =
                requireNonNullElse(url.connectTimeout(), CONNECT_TIMEOUT).toMillis();
        this.options = options(url, access.pooled());
        this.lastGood = access.address();
    }

    Future<SqlConnection> connect(Sockets sockets, Context context) {
        List<Future<List<InetSocketAddress>>> lookups = url.servers().stream()
                .map(server -> HostNames.resolve(server, context).timeout(timeoutMillis, TimeUnit.MILLISECONDS))
                .toList();
        // The pool must hear of a connection on that connection's own context.
        Promise<SqlConnection> connected = ((ContextInternal) context).promise();
        Future.join(lookups)
                .transform(done -> {
                    List<Throwable> failures = new ArrayList<>();
                    List<InetSocketAddress> addresses = new ArrayList<>();
                    lookups.stream()
                            .filter(Future::succeeded)
                            .map(Future::result)
                            .forEach(addresses::addAll);
                    lookups.stream().filter(Future::failed).map(Future::cause).forEach(failures::add);
                    // So that a host that is silent does not delay every connection.
                    addresses.sort(Comparator.comparing(address -> !address.equals(lastGood)));
                    return tryNext(addresses.iterator(), failures, sockets, context);
                })
                .onComplete(connected);
        return connected.future();
    }

    private Future<SqlConnection> tryNext(
            Iterator<InetSocketAddress> addresses, List<Throwable> failures, Sockets sockets, Context context) {
        if (!addresses.hasNext()) {
            return Future.failedFuture(new Unreachable(Failures.mostTelling(failures)));
        }
        InetSocketAddress address = addresses.next();
        Sockets.Attempt attempt = new Sockets.Attempt(options, address, url.requiresChannelBinding());
        return sockets.connect(context, attempt)
                .compose(connection -> {
                    attempt.hasLoggedIn();
                    return admit(connection);
                })
                .timeout(timeoutMillis, TimeUnit.MILLISECONDS)
                .onSuccess(connection -> lastGood = address)
                .recover(failure -> {
                    attempt.abandon();
                    failures.add(failure);
                    return tryNext(addresses, failures, sockets, context);
                });
    }

    private Future<SqlConnection> admit(SqlConnection connection) {
        return settings.onConnect(ConnectionPool.quiet(connection))
                .compose(set -> requireWritable(connection))
                .map(connection);
    }

    static Future<Void> requireWritable(SqlConnection connection) {
        return connection
                .query(READ_ONLY_QUERY)
                .execute()
                .compose(rows -> rows.iterator().next().getString(0).equals("on")
                        ? Future.failedFuture(READ_ONLY)
                        : Future.succeededFuture());
    }

    private static PgConnectOptions options(DatabaseUrl url, boolean pooled) {
        ServerUrl server = url.server();
        PgConnectOptions options = new PgConnectOptions()
                .setDatabase(server.path())
                .setUser(server.user())
                .setPassword(server.password())
                .setSslMode(SslMode.valueOf(url.tls().mode().name()))
                .setCachePreparedStatements(!pooled)
                .setPreparedStatementCacheSqlLimit(4096)
                .setUseLayer7Proxy(pooled)
                .setTcpKeepAlive(true)
                // PgBouncer refuses a client that starts with any other parameter.
                .setProperties(new HashMap<>(Map.of(
                        "client_encoding", "UTF8",
                        "DateStyle", "ISO",
                        "application_name", url.session().applicationName())));
        if (!url.session().routing().isEmpty()) {
            options.addProperty("options", url.session().routing());
        }
        TlsClients.configure(options, url.tls());
        return options;
    }
}
