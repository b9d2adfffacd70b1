package dev.latchkey.cli;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.ActiveDeployment;
import dev.latchkey.config.DatabaseAccess;
import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.Deployment;
import dev.latchkey.config.Keks;
import dev.latchkey.config.RedisUrl;
import dev.latchkey.config.Settings;
import dev.latchkey.config.StartFailure;
import dev.latchkey.config.TlsSettings;
import dev.latchkey.provider.database.Migrations;
import dev.latchkey.provider.embedded.DataFolder;
import dev.latchkey.provider.embedded.EmbeddedPostgres;
import dev.latchkey.provider.embedded.EmbeddedRedis;
import dev.latchkey.provider.embedded.GeneratedKeks;
import dev.latchkey.provider.embedded.PrivateFiles;
import dev.latchkey.provider.tokens.TlsKeys;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * What must stand before Quarkus starts: the data folder's lock, the embedded servers, the KEKs and the schema. Laying it
 * first lets each failure be one sentence instead of a stack trace.
 */
public final class Foundation implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Foundation.class);

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private @Nullable Deployment deployment;

    private Foundation() {}

    /** For a server. */
    public static Foundation lay(Settings settings) {
        TlsSettings tls = settings.node().tls();
        if (tls != null) {
            TlsKeys.requireMatch(tls);
        }
        return build(settings, true);
    }

    /** For a command. It uses the embedded servers of a running Latchkey, and otherwise starts them for a while. */
    static Foundation join(Settings settings) {
        return build(settings, false);
    }

    private static Foundation build(Settings settings, boolean serves) {
        Foundation foundation = new Foundation();
        CompletableFuture<Void> nativeCrypto = Preload.begin();
        try {
            Deployment deployment = foundation.deploy(settings, serves);
            nativeCrypto.join();
            ActiveDeployment.set(deployment);
            foundation.deployment = deployment;
            return foundation;
        } catch (IOException e) {
            foundation.close();
            throw new StartFailure("Cannot use the data folder " + settings.dataDir() + " (LATCHKEY_DATA_DIR)", e);
        } catch (RuntimeException e) {
            foundation.close();
            throw e;
        }
    }

    public Deployment deployment() {
        return requireNonNull(deployment);
    }

    private Deployment deploy(Settings settings, boolean serves) throws IOException {
        DatabaseUrl database = settings.databaseUrl();
        RedisUrl redis = settings.redisUrl();
        Keks keks = new Keks(settings.keks(), settings.oldKeks());
        if (database != null && redis != null) {
            if (serves) {
                requireFreePorts(settings);
                requireWayForMail(settings);
            }
            return migrate(settings, database, redis, keks, serves);
        }
        DataFolder folder = openFolder(settings, serves);
        if (database == null) {
            keks = GeneratedKeks.resolve(settings, folder);
            database = folder.isOurs()
                    ? keep(EmbeddedPostgres.start(folder)).url()
                    : DatabaseUrl.parse(folder.announced("DATABASE_URL"));
        }
        if (redis == null) {
            redis = folder.isOurs()
                    ? RedisUrl.of(keep(EmbeddedRedis.start(folder)).url())
                    : RedisUrl.parse(folder.announced("REDIS_URL"));
        }
        if (folder.isOurs()) {
            folder.announce(database, redis, settings);
        }
        return migrate(settings, database, redis, keks, serves);
    }

    private static Deployment migrate(
            Settings settings, DatabaseUrl database, RedisUrl redis, Keks keks, boolean serves) {
        DatabaseAccess access =
                serves ? Migrations.prepare(database, keks) : Migrations.prepareExisting(database, keks);
        return new Deployment(settings, database, access, redis, keks);
    }

    private DataFolder openFolder(Settings settings, boolean serves) throws IOException {
        if (!serves && settings.databaseUrl() == null && !EmbeddedPostgres.existsIn(settings.dataDir())) {
            throw new StartFailure("There is no database in " + settings.dataDir()
                    + ", so run this where the server runs or set LATCHKEY_DATA_DIR.");
        }
        DataFolder folder = keep(DataFolder.open(settings.dataDir()));
        if (serves) {
            if (!folder.isOurs()) {
                throw new StartFailure("Another Latchkey is already using the data folder " + settings.dataDir()
                        + ", so stop it or set LATCHKEY_DATA_DIR to another folder.");
            }
            requireFreePorts(settings);
        }
        return folder;
    }

    /** In a read-only container, such a server would look well while nobody could finish signing up. */
    private static void requireWayForMail(Settings settings) {
        if (settings.node().works() && settings.mail().smtp() == null && !PrivateFiles.canWriteIn(settings.dataDir())) {
            throw new StartFailure("Mail can be neither sent nor saved in " + settings.dataDir()
                    + ", so set LATCHKEY_SMTP_URL or a writable LATCHKEY_DATA_DIR.");
        }
    }

    private static void requireFreePorts(Settings settings) {
        requireFreePort(settings.host(), settings.port(), "LATCHKEY_PORT");
        Integer metricsPort = settings.node().metricsPort();
        if (metricsPort != null) {
            if (metricsPort == settings.port()) {
                throw new StartFailure("LATCHKEY_METRICS_PORT must differ from LATCHKEY_PORT.");
            }
            requireFreePort(settings.host(), metricsPort, "LATCHKEY_METRICS_PORT");
        }
    }

    private static void requireFreePort(String host, int port, String setting) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.setReuseAddress(true);
            probe.bind(new InetSocketAddress(host, port));
        } catch (IOException e) {
            if (String.valueOf(e.getMessage()).contains("in use")) {
                throw new StartFailure("Port " + port + " is already in use, so stop what listens there or set "
                        + setting + " to another port.");
            }
            throw new StartFailure("Cannot listen on " + host + ":" + port + " (LATCHKEY_HOST and " + setting + ")", e);
        }
    }

    private <T extends AutoCloseable> T keep(T resource) {
        started.push(resource);
        return resource;
    }

    @Override
    public synchronized void close() {
        while (!started.isEmpty()) {
            try {
                started.pop().close();
            } catch (Exception e) {
                LOG.warn("An embedded server did not stop cleanly", e);
            }
        }
    }
}
