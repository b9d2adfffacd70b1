package dev.latchkey.provider.embedded;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.StartFailure;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** Unpacks the PostgreSQL and Redis programs from their jars into the data folder, once for each version. */
final class Programs {
    private static final boolean MAC = System.getProperty("os.name").startsWith("Mac");
    private static final boolean ARM = System.getProperty("os.arch").equals("aarch64");

    private Programs() {}

    /** The folder that holds initdb and postgres. The version is that of the binaries in pom.xml. */
    static Path postgres(DataFolder data) throws IOException {
        String platform = (MAC ? "darwin" : "linux") + (ARM ? "-arm_64" : "-x86_64");
        return unpackOnce(data, "postgres-17.11-" + platform, "postgres-" + platform + ".txz", Programs::untar)
                .resolve("bin");
    }

    static Path redis(DataFolder data) throws IOException {
        String name = "redis-server-" + (ARM && !MAC ? "6.2.7-" : "6.2.6-v5-") + (MAC ? "darwin" : "linux")
                + (ARM ? "-arm64" : "-amd64");
        return unpackOnce(data, name, name, (content, folder) -> copy(content, folder.resolve("redis-server")))
                .resolve("redis-server");
    }

    private interface Unpacker {
        void unpack(InputStream content, Path folder) throws IOException;
    }

    private static Path unpackOnce(DataFolder data, String name, String resource, Unpacker unpacker)
            throws IOException {
        Path folder = data.resolve("programs").resolve(name);
        if (Files.exists(folder)) {
            return folder;
        }
        Path partial = folder.resolveSibling(name + ".partial");
        PrivateFiles.deleteTree(partial);
        try (InputStream content =
                Thread.currentThread().getContextClassLoader().getResourceAsStream(resource)) {
            if (content == null) {
                throw new StartFailure(
                        "This build has no embedded servers for this platform, so set LATCHKEY_DATABASE_URL and LATCHKEY_REDIS_URL.");
            }
            unpacker.unpack(new BufferedInputStream(content), Files.createDirectories(partial));
        }
        PrivateFiles.rename(partial, folder);
        return folder;
    }

    private static void untar(InputStream content, Path folder) throws IOException {
        TarArchiveInputStream tar = new TarArchiveInputStream(new XZInputStream(content));
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            Path target = folder.resolve(entry.getName()).normalize();
            if (!target.startsWith(folder)) {
                throw new IOException("the archive's entry " + entry.getName() + " leaves its folder");
            }
            Files.createDirectories(entry.isDirectory() ? target : requireNonNull(target.getParent()));
            if (entry.isSymbolicLink()) {
                Files.createSymbolicLink(target, Path.of(entry.getLinkName()));
            } else if (!entry.isDirectory()) {
                copy(tar, target);
            }
        }
    }

    private static void copy(InputStream content, Path program) throws IOException {
        Files.copy(content, program);
        Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwxr-xr-x"));
        PrivateFiles.force(program);
    }
}
