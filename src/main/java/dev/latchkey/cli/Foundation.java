package dev.latchkey.cli;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.ActiveDeployment;
import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.Deployment;
import dev.latchkey.config.Keks;
import dev.latchkey.config.ServerUrl;
import dev.latchkey.config.Settings;
import dev.latchkey.config.StartFailure;
import dev.latchkey.provider.database.Migrations;
import dev.latchkey.provider.embedded.DataFolder;
import dev.latchkey.provider.embedded.EmbeddedPostgres;
import dev.latchkey.provider.embedded.EmbeddedRedis;
import dev.latchkey.provider.embedded.GeneratedKeks;
import dev.latchkey.provider.tokens.NativeCrypto;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.Deque;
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

    public static Foundation lay(Settings settings) {
        Foundation foundation = new Foundation();
        try {
            Deployment deployment = foundation.deploy(settings);
            Migrations.prepare(deployment.database(), deployment.keks());
            NativeCrypto.install();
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

    private Deployment deploy(Settings settings) throws IOException {
        DatabaseUrl database = settings.databaseUrl();
        ServerUrl redis = settings.redisUrl();
        Keks keks = new Keks(settings.keks(), settings.oldKeks());
        if (database != null && redis != null) {
            requireFreePort(settings);
            return new Deployment(settings, database, redis, keks);
        }
        DataFolder folder = keep(DataFolder.lock(settings.dataDir()));
        requireFreePort(settings);
        if (database == null) {
            keks = GeneratedKeks.resolve(settings, folder);
            database = keep(EmbeddedPostgres.start(folder)).url();
        }
        if (redis == null) {
            redis = keep(EmbeddedRedis.start(folder)).url();
        }
        folder.announce(database, redis, settings);
        return new Deployment(settings, database, redis, keks);
    }

    private static void requireFreePort(Settings settings) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.setReuseAddress(true);
            probe.bind(new InetSocketAddress(settings.host(), settings.port()));
        } catch (IOException e) {
            if (String.valueOf(e.getMessage()).contains("in use")) {
                throw new StartFailure("Port " + settings.port()
                        + " is already in use, so stop what listens there or set LATCHKEY_PORT to another port.");
            }
            throw new StartFailure(
                    "Cannot listen on " + settings.host() + ":" + settings.port()
                            + " (LATCHKEY_HOST and LATCHKEY_PORT)",
                    e);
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
