package dev.latchkey.provider.database;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.Deployment;
import dev.latchkey.config.ServerUrl;
import io.vertx.core.Vertx;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.core.net.TrustOptions;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.TrustManagerFactory;

/**
 * The connections to PostgreSQL.
 *
 * @param lookups for filling caches. A transaction may wait for that, and would deadlock if the two shared connections
 * @param probe for asking whether the database is there, however busy the others are
 */
record Pools(Pool work, Pool lookups, Pool probe) {
    private static final int WORK_CONNECTIONS = 16;
    private static final int LOOKUP_CONNECTIONS = 4;
    private static final int WAIT_SECONDS = 3;

    static Pools open(Vertx vertx, Deployment deployment) {
        PgConnectOptions options = options(deployment.database())
                .addProperty("application_name", NodeName.of(deployment.keks()).value());
        return new Pools(
                pool(vertx, options, WORK_CONNECTIONS),
                pool(vertx, options, LOOKUP_CONNECTIONS),
                pool(vertx, options, 1));
    }

    void close() {
        List.of(work, lookups, probe).forEach(Pool::close);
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
                // A node that is cut off in the middle of a transaction must not keep its locks.
                .addProperty("idle_in_transaction_session_timeout", "30s");
        if (url.sslMode().verifies()) {
            options.setTrustOptions(
                    url.rootCert() == null
                            ? TrustOptions.wrap(systemTrust())
                            : new PemTrustOptions()
                                    .addCertPath(url.rootCert().file().toString()));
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
