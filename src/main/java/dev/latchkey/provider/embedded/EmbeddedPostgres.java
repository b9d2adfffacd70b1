package dev.latchkey.provider.embedded;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.ServerUrl;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.text.RandomText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

/** A real PostgreSQL under the data folder: durable, password-protected and reachable over loopback alone. */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final String USER = "latchkey";
    static final String CLUSTER = "postgres";
    /** The line of postmaster.pid in which the server reports its state. */
    private static final int STATUS_LINE = 7;

    private final ChildServer server;
    private final DatabaseUrl url;

    private EmbeddedPostgres(ChildServer server, DatabaseUrl url) {
        this.server = server;
        this.url = url;
    }

    public static boolean existsIn(Path dataFolder) {
        return Files.exists(dataFolder.resolve(CLUSTER));
    }

    public static EmbeddedPostgres start(DataFolder folder) throws IOException {
        Path programs = Programs.postgres(folder);
        UnprivilegedUser user = UnprivilegedUser.toRun(programs.resolve("postgres"));
        String password = folder.password("postgres");
        Path cluster = folder.resolve(CLUSTER);
        if (!Files.exists(cluster)) {
            initialise(folder, programs, user);
        }
        // PostgreSQL insists on both, and a restored backup may have neither.
        user.takeOver(cluster);
        Files.setPosixFilePermissions(cluster, PosixFilePermissions.fromString("rwx------"));

        int port = ChildServer.freePort();
        List<String> command = user.command(
                programs.resolve("postgres"),
                "-D",
                cluster.toString(),
                "--port=" + port,
                "--listen_addresses=127.0.0.1",
                "--unix_socket_directories=",
                "--fsync=on",
                "--synchronous_commit=on",
                "--jit=off",
                // With the defaults, a large import spends much of its time on checkpoints.
                "--shared_buffers=256MB",
                "--max_wal_size=4GB",
                "--checkpoint_timeout=15min",
                // The detail of an error can quote a row.
                "--log_error_verbosity=terse",
                "--log_checkpoints=off");
        Path pidFile = cluster.resolve("postmaster.pid");
        ChildServer server = ChildServer.start(new ChildServer.Spec(
                "PostgreSQL", command, programs, pidFile, folder.resolve("postgres.log"), () -> reportsReady(pidFile)));
        return new EmbeddedPostgres(
                server, DatabaseUrl.of(ServerUrl.loopback("postgres", USER, password, port, "postgres")));
    }

    public DatabaseUrl url() {
        return url;
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    /** Built beside its place and then renamed, under a name that an initdb orphaned by kill -9 is not writing to. */
    private static void initialise(DataFolder folder, Path programs, UnprivilegedUser user) throws IOException {
        Path scratch = PrivateFiles.createFolder(folder.resolve("postgres.partial"));
        Path partial = PrivateFiles.createFolder(scratch.resolve(RandomText.base32(8)));
        user.takeOver(partial);
        Path log = folder.resolve("postgres.log");
        List<String> command = user.command(
                programs.resolve("initdb"),
                "--pgdata=" + partial,
                "--username=" + USER,
                "--pwfile=" + folder.resolve("postgres.password"),
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--data-checksums");
        if (ChildServer.builder(command, log).start().onExit().join().exitValue() != 0) {
            throw new StartFailure("The embedded PostgreSQL could not create its database, and " + log + " says why.");
        }
        PrivateFiles.rename(partial, folder.resolve(CLUSTER));
        PrivateFiles.deleteTree(scratch);
    }

    private static boolean reportsReady(Path pidFile) {
        try {
            List<String> lines = Files.readAllLines(pidFile, StandardCharsets.ISO_8859_1);
            return lines.size() > STATUS_LINE && lines.get(STATUS_LINE).strip().equals("ready");
        } catch (IOException notYetWritten) {
            return false;
        }
    }
}
