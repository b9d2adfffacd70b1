package dev.latchkey.provider.embedded;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.latchkey.config.ServerUrl;
import dev.latchkey.config.StartFailure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** A real Redis under the data folder: persistent, password-protected and reachable over loopback alone. */
public final class EmbeddedRedis implements AutoCloseable {
    private final ChildServer server;
    private final ServerUrl url;

    private EmbeddedRedis(ChildServer server, ServerUrl url) {
        this.server = server;
        this.url = url;
    }

    public static EmbeddedRedis start(DataFolder folder) throws IOException {
        Path program = Programs.redis(folder);
        Path home = PrivateFiles.createFolder(folder.resolve("redis"));
        String password = folder.password("redis");
        int port = ChildServer.freePort();
        // The password goes in a file, because every user of the machine can read a command line.
        Path config = home.resolve("redis.conf");
        PrivateFiles.write(
                config,
                String.join(
                        "\n",
                        "bind 127.0.0.1",
                        "port " + port,
                        "requirepass " + password,
                        "pidfile redis.pid",
                        "save \"\"",
                        "appendonly yes",
                        "maxmemory 256mb",
                        "maxmemory-policy volatile-ttl",
                        ""));
        List<String> command = List.of(program.toString(), config.toString(), "--dir", home.toString());
        ChildServer.Spec spec = new ChildServer.Spec(
                "Redis",
                command,
                program,
                home.resolve("redis.pid"),
                folder.resolve("redis.log"),
                () -> isListening(port));
        return new EmbeddedRedis(
                startOrSetAside(spec, home.resolve("appendonly.aof")),
                ServerUrl.loopback("redis", "default", password, port, ""));
    }

    public ServerUrl url() {
        return url;
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    /** Redis holds only rate limits, so a journal that a power cut has damaged is no reason to stay down. */
    private static ChildServer startOrSetAside(ChildServer.Spec spec, Path journal) throws IOException {
        try {
            return ChildServer.start(spec);
        } catch (StartFailure failure) {
            if (!Files.exists(journal)) {
                throw failure;
            }
            Files.move(journal, journal.resolveSibling("appendonly.damaged"), StandardCopyOption.REPLACE_EXISTING);
            return ChildServer.start(spec);
        }
    }

    /** Redis listens before it has read its journal, but answers only after. */
    private static boolean isListening(int port) {
        try (Socket socket = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port)) {
            socket.setSoTimeout(1000);
            socket.getOutputStream().write("PING\r\n".getBytes(US_ASCII));
            return socket.getInputStream().read() != -1;
        } catch (IOException notYet) {
            return false;
        }
    }
}
