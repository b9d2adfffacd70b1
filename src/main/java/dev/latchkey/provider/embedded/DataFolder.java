package dev.latchkey.provider.embedded;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.EnvFile;
import dev.latchkey.config.RedisUrl;
import dev.latchkey.config.Settings;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.secret.Secret;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** The data folder, held by one process at a time. The kernel releases the lock however that process ends. */
public final class DataFolder implements AutoCloseable {
    private final Path root;
    private final FileChannel lockFile;
    private final boolean ours;

    private DataFolder(Path root, FileChannel lockFile) throws IOException {
        this.root = root;
        this.lockFile = lockFile;
        this.ours = lockFile.tryLock() != null;
    }

    /** Takes the lock if it is free. */
    public static DataFolder open(Path folder) throws IOException {
        Path root = PrivateFiles.createFolder(folder).toRealPath();
        return new DataFolder(
                root, FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
    }

    /** False if a running server holds it. */
    public boolean isOurs() {
        return ours;
    }

    /** DATABASE_URL or REDIS_URL, as the running server has announced it. */
    public String announced(String name) {
        return Optional.ofNullable(EnvFile.read(resolve("servers.env")).get(name))
                .orElseThrow(() -> new StartFailure("The server that runs from " + root
                        + " has no embedded server for it, so set LATCHKEY_" + name + "."));
    }

    Path resolve(String name) {
        return root.resolve(name);
    }

    /** A password that is made once and then kept. */
    String password(String server) throws IOException {
        Path file = resolve(server + ".password");
        if (!Files.exists(file)) {
            PrivateFiles.write(file, Secret.generate("").value() + "\n");
        }
        return Files.readString(file).strip();
    }

    /** Tells tools such as pg_dump where the servers listen, since their ports differ from one start to the next. */
    public void announce(DatabaseUrl database, RedisUrl redis, Settings settings) throws IOException {
        String databaseLine = settings.databaseUrl() == null
                ? "DATABASE_URL=" + database.server().withLogin() + "\n"
                : "";
        String redisLine = settings.redisUrl() == null ? "REDIS_URL=" + redis.withLogins() + "\n" : "";
        PrivateFiles.write(resolve("servers.env"), databaseLine + redisLine);
    }

    @Override
    public void close() throws IOException {
        lockFile.close();
    }
}
