package dev.latchkey.provider.embedded;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Files and folders that only their owner can read, written so that a crash leaves the old state or the new. */
public final class PrivateFiles {
    private PrivateFiles() {}

    public static Path createFolder(Path folder) throws IOException {
        return Files.isDirectory(folder) ? folder : Files.createDirectories(folder, permissions("rwx------"));
    }

    /** The folder need not exist yet. */
    public static boolean canWriteIn(Path folder) {
        Path parent = folder.toAbsolutePath().getParent();
        return Files.exists(folder)
                ? Files.isDirectory(folder) && Files.isWritable(folder)
                : parent != null && canWriteIn(parent);
    }

    public static void write(Path file, String content) throws IOException {
        Path partial = file.resolveSibling("." + file.getFileName() + ".partial");
        Files.deleteIfExists(partial);
        Files.createFile(partial, permissions("rw-------"));
        Files.writeString(partial, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        rename(partial, file);
    }

    static void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        force(requireNonNull(to.getParent()));
    }

    static void force(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        }
    }

    static void deleteTree(Path root) throws IOException {
        if (Files.exists(root)) {
            for (Path path :
                    tree(root).stream().sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }

    static List<Path> tree(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.toList();
        }
    }

    static FileAttribute<Set<PosixFilePermission>> permissions(String symbolic) {
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(symbolic));
    }
}
