package dev.latchkey.provider.database;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.Deployment;
import dev.latchkey.config.ServerUrl;
import io.vertx.core.Vertx;
import io.vertx.core.net.TrustOptions;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import jakarta.inject.Singleton;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.TrustManagerFactory;

/** The connections to PostgreSQL. */
@Singleton
class Pools {
    private static final int WORK_CONNECTIONS = 16;
    private static final int LOOKUP_CONNECTIONS = 4;
    private static final int WAIT_SECONDS = 3;

    private final Pool work;
    private final Pool lookups;

    Pools(Vertx vertx, Deployment deployment) {
        PgConnectOptions options = options(deployment.database());
        work = pool(vertx, options, WORK_CONNECTIONS);
        lookups = pool(vertx, options, LOOKUP_CONNECTIONS);
    }

    Pool work() {
        return work;
    }

    /** For filling caches. A transaction may wait for that, and would deadlock if the two shared their connections. */
    Pool lookups() {
        return lookups;
    }

    private static Pool pool(Vertx vertx, PgConnectOptions options, int size) {
        PoolOptions limits = new PoolOptions()
                .setMaxSize(size)
                .setConnectionTimeout(WAIT_SECONDS)
                .setConnectionTimeoutUnit(TimeUnit.SECONDS);
        return PgBuilder.pool().using(vertx).connectingTo(options).with(limits).build();
    }

    private static PgConnectOptions options(DatabaseUrl url) {
        ServerUrl server = url.server();
        PgConnectOptions options = new PgConnectOptions()
                .setHost(server.hostName())
                .setPort(server.port())
                .setDatabase(server.path())
                .setUser(server.user())
                .setPassword(server.password())
                .setSslMode(SslMode.valueOf(url.sslMode().name()))
                .setTrustAll(!url.sslMode().verifies())
                .setHostnameVerificationAlgorithm(url.sslMode() == DatabaseUrl.SslMode.VERIFY_FULL ? "HTTPS" : "")
                .setCachePreparedStatements(true)
                .setPreparedStatementCacheSqlLimit(4096)
                .setTcpKeepAlive(true)
                .setConnectTimeout(WAIT_SECONDS * 1000)
                .addProperty("application_name", "latchkey");
        if (url.sslMode().verifies()) {
            options.setTrustOptions(TrustOptions.wrap(systemTrust()));
        }
        return options;
    }

    private static TrustManagerFactory systemTrust() {
        try {
            var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init((KeyStore) null);
            return trust;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("the JVM's trust store cannot be read", e);
        }
    }
}
