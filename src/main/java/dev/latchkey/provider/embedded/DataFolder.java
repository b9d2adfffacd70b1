package dev.latchkey.provider.embedded;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.ServerUrl;
import dev.latchkey.config.Settings;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.secret.Secret;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The data folder, held by one process at a time. The kernel releases the lock however that process ends. */
public final class DataFolder implements AutoCloseable {
    private final Path root;
    private final FileChannel lock;

    private DataFolder(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    public static DataFolder lock(Path folder) throws IOException {
        Path root = PrivateFiles.createFolder(folder).toRealPath();
        FileChannel channel =
                FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw new StartFailure("Another Latchkey is already using the data folder " + root
                    + ", so stop it or set LATCHKEY_DATA_DIR to another folder.");
        }
        return new DataFolder(root, channel);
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
    public void announce(DatabaseUrl database, ServerUrl redis, Settings settings) throws IOException {
        String databaseLine = settings.databaseUrl() == null
                ? "DATABASE_URL=" + database.server().withLogin() + "\n"
                : "";
        String redisLine = settings.redisUrl() == null ? "REDIS_URL=" + redis.withLogin() + "\n" : "";
        PrivateFiles.write(resolve("servers.env"), databaseLine + redisLine);
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
