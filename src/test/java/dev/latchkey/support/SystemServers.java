package dev.latchkey.support;

import static org.awaitility.Awaitility.await;

import dev.latchkey.config.Kek;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Debian's PostgreSQL and Redis on loopback, for what the embedded ones cannot show. */
public final class SystemServers implements AutoCloseable {
    private final Path folder = Folders.temporary();
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private final Map<Integer, Process> redisByPort = new HashMap<>();

    public SystemServers() throws IOException {
        require();
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    public static void require() {
        Programs.require("postgresql", "pg_ctlcluster");
        Programs.require("redis-server", "redis-server");
    }

    /** The settings of a node on these servers, with new KEKs. */
    public static Object[] settings(String databaseUrl, String redisUrl) {
        return new Object[] {
            "DATABASE_URL",
            databaseUrl,
            "REDIS_URL",
            redisUrl,
            "KEK_ACCOUNTS",
            Kek.generate().base64(),
            "KEK_APPS",
            Kek.generate().base64(),
            "KEK_USERS",
            Kek.generate().base64()
        };
    }

    /** Returns its URL. With a certificate, it speaks TLS. */
    public String postgres(Path certificate) throws IOException {
        Path home = Files.createTempDirectory(folder, "postgres");
        String options = certificate == null
                ? ""
                : "--ssl=on --ssl_cert_file=" + Files.copy(certificate, home.resolve("c")) + " --ssl_key_file="
                        + Files.copy(OpenSsl.keyOf(certificate), home.resolve("k"), StandardCopyOption.COPY_ATTRIBUTES);
        int port = Ports.free();
        Programs.run("bench/lib/postgres", "start", home.toString(), Integer.toString(port), options);
        stops.push(() -> Programs.run("bench/lib/postgres", "stop", home.toString(), "immediate"));
        return "postgres://latchkey:latchkey@localhost:" + port + "/postgres";
    }

    /** Returns its port, which {port} stands for in the lines of configuration. */
    public int redis(String... lines) throws IOException {
        int port = Ports.free();
        Path home = Files.createTempDirectory(folder, "redis");
        String config = "bind 127.0.0.1\nport {port}\n" + String.join("\n", lines) + "\n";
        Files.writeString(home.resolve("conf"), config.replace("{port}", Integer.toString(port)));
        Process process = new ProcessBuilder(
                        Stream.of("redis-server", "conf", config.contains("sentinel") ? "--sentinel" : "")
                                .filter(word -> !word.isEmpty())
                                .toList())
                .directory(home.toFile())
                .redirectOutput(home.resolve("log").toFile())
                .start();
        redisByPort.put(port, process);
        stops.push(() -> killRedis(port));
        await().pollInterval(Duration.ofMillis(20)).until(() -> Ports.isOpen(port));
        return port;
    }

    public void killRedis(int port) {
        redisByPort.get(port).destroyForcibly().onExit().join();
    }

    public static String ask(int port, String command) {
        return Programs.run(("redis-cli --no-auth-warning -a p,w -p " + port + " " + command).split(" "));
    }

    @Override
    public void close() {
        stops.forEach(Runnable::run);
        Folders.delete(folder);
    }
}
