package dev.latchkey.provider.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.provider.database.Jdbc;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.jboss.logging.Logger;

/** Writes a data folder's database and secrets to a tar.gz while PostgreSQL runs (its manual, "Making a Base Backup Using the Low Level API"). */
public final class Backup {
    private static final List<String> SECRETS = List.of("keks.env", "postgres.password");
    private static final Pattern LEFT_OUT = Pattern.compile(
            "(pg_wal|pg_replslot|pg_dynshmem|pg_notify|pg_serial|pg_snapshots|pg_stat_tmp|pg_subtrans)/.+|postmaster\\..*|.*pgsql_tmp.*|.*pg_internal\\.init");

    private final Path root;
    private final TarArchiveOutputStream tar;

    private Backup(Path root, TarArchiveOutputStream tar) {
        this.root = root;
        this.tar = tar;
    }

    public static void write(DatabaseUrl database, Path dataFolder, Path file) throws IOException, SQLException {
        Path partial =
                Files.createTempFile(file.getParent(), ".latchkey", ".partial", PrivateFiles.permissions("rw-------"));
        try {
            try (java.sql.Connection connection = Jdbc.connect(database).connection();
                    TarArchiveOutputStream tar =
                            new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(partial), 1 << 16))) {
                tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
                new Backup(dataFolder.toRealPath(), tar).copy(connection);
            }
            PrivateFiles.force(partial);
            PrivateFiles.rename(partial, file);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private void copy(java.sql.Connection connection) throws IOException, SQLException {
        Path cluster = root.resolve(EmbeddedPostgres.CLUSTER);
        // The slot keeps the log that a restore replays from being recycled before it is copied.
        Jdbc.value(connection, "SELECT pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)");
        String firstLog =
                requireNonNull(Jdbc.value(connection, "SELECT pg_walfile_name(pg_backup_start('latchkey', true))"));
        addTree(cluster, cluster);
        byte[] label = requireNonNull(Jdbc.value(connection, "SELECT labelfile FROM pg_backup_stop(false)"))
                .getBytes(UTF_8);
        add(cluster.resolve("backup_label"), label.length, new ByteArrayInputStream(label));
        String lastLog = requireNonNull(Jdbc.value(connection, "SELECT pg_walfile_name(pg_current_wal_lsn())"));
        for (Path log : children(cluster.resolve("pg_wal"))) {
            String name = log.getFileName().toString();
            if (name.compareTo(firstLog) >= 0 && name.compareTo(lastLog) <= 0) {
                addFile(log);
            }
        }
        for (String secret : SECRETS) {
            addFile(root.resolve(secret));
        }
    }

    private void addTree(Path cluster, Path path) throws IOException {
        if (LEFT_OUT.matcher(cluster.relativize(path).toString()).matches()) {
            return;
        }
        if (!Files.isDirectory(path)) {
            addFile(path);
            return;
        }
        TarArchiveEntry folder = new TarArchiveEntry(root.relativize(path) + "/");
        folder.setMode(0700);
        tar.putArchiveEntry(folder);
        tar.closeArchiveEntry();
        for (Path child : children(path)) {
            addTree(cluster, child);
        }
    }

    /** A file may go, shrink or grow meanwhile, and replaying the log makes that good. */
    private void addFile(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            add(file, channel.size(), Channels.newInputStream(channel));
        } catch (NoSuchFileException gone) {
            Logger.getLogger(Backup.class).debugf("%s is not there to be copied", file);
        }
    }

    private void add(Path file, long size, InputStream content) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(root.relativize(file).toString());
        entry.setMode(0600);
        entry.setSize(size);
        tar.putArchiveEntry(entry);
        for (long left = size; left > 0; left -= 1 << 16) {
            byte[] chunk = new byte[(int) Math.min(left, 1 << 16)];
            var unused = content.readNBytes(chunk, 0, chunk.length);
            tar.write(chunk);
        }
        tar.closeArchiveEntry();
    }

    private static List<Path> children(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.toList();
        }
    }
}
