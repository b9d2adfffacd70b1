package dev.latchkey.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.config.Kek;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Debian's PostgreSQL, PgBouncer and Redis on loopback, for what the embedded ones cannot show. */
public final class SystemServers implements AutoCloseable {
    private final Path folder = Folders.temporary();
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private final Map<String, Path> postgresByUrl = new HashMap<>();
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

    /** Returns its URL. With a certificate, it speaks TLS, and trusts that certificate from a client too. */
    public String postgres(Path certificate) throws IOException {
        Path home = Files.createTempDirectory(folder, "postgres");
        String options = certificate == null
                ? ""
                : "--ssl=on --ssl_ca_file=../c --ssl_cert_file=" + Files.copy(certificate, home.resolve("c"))
                        + " --ssl_key_file="
                        + Files.copy(OpenSsl.keyOf(certificate), home.resolve("k"), StandardCopyOption.COPY_ATTRIBUTES);
        return startPostgres(home, options);
    }

    /** Returns the URL of a server that streams from this one. */
    public String standbyOf(String primary) throws IOException {
        Path home = Files.createTempDirectory(folder, "standby");
        Programs.run("pg_basebackup", "-d", primary, "-D", home + "/data", "-R", "--checkpoint=fast", "--no-sync");
        return startPostgres(home, "");
    }

    public void stopPostgres(String url) {
        Programs.run("bench/lib/postgres", "stop", postgresByUrl.get(url).toString());
    }

    public void startAgain(String url) {
        Programs.run("bench/lib/postgres", "start", postgresByUrl.get(url).toString(), "" + portOf(url));
    }

    /** Puts these lines before the others of its pg_hba.conf. */
    public void admit(String url, String... lines) throws IOException {
        Path rules = postgresByUrl.get(url).resolve("data/pg_hba.conf");
        Files.writeString(rules, String.join("\n", lines) + "\n" + Files.readString(rules));
        reload(url);
    }

    /** Returns once new sessions go by the files of configuration. */
    public static void reload(String url) {
        String loaded = sql(url, "SELECT pg_conf_load_time()");
        sql(url, "SELECT pg_reload_conf()");
        await().until(() -> !sql(url, "SELECT pg_conf_load_time()").equals(loaded));
    }

    /** What psql prints for these commands, each in a transaction of its own. */
    public static String sql(String url, String... commands) {
        return Programs.run(Stream.concat(
                                Stream.of("psql", "-XAtq", "-v", "ON_ERROR_STOP=1", url),
                                Stream.of(commands).map(command -> "--command=" + command))
                        .toArray(String[]::new))
                .strip();
    }

    public static int portOf(String url) {
        return URI.create(url).getPort();
    }

    /** Returns the URL of PgBouncer before this server, with its defaults but for the lines given. */
    public String pgBouncer(String postgres, String... lines) throws IOException {
        Path program = Path.of("/usr/sbin/pgbouncer");
        assertThat(program).as("On Debian: apt-get install pgbouncer").exists();
        int port = Ports.free();
        Path home = Files.createDirectory(folder.resolve("pgbouncer" + port));
        Files.writeString(home.resolve("users"), "\"latchkey\" \"latchkey\"\n");
        Files.writeString(home.resolve("conf"), """
                [databases]
                * = host=127.0.0.1 port=%d
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = users
                %s
                """.formatted(portOf(postgres), port, String.join("\n", lines)));
        boolean root = System.getProperty("user.name").equals("root");
        Process process = new ProcessBuilder(
                        root
                                ? List.of(program.toString(), "--user=postgres", "conf")
                                : List.of(program.toString(), "conf"))
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("log").toFile())
                .start();
        stops.push(() -> process.destroyForcibly().onExit().join());
        await().pollInterval(Duration.ofMillis(20)).until(() -> Ports.isOpen(port));
        return postgres.replace(":" + portOf(postgres), ":" + port);
    }

    /** The same, speaking TLS to its clients. */
    public String pgBouncer(String postgres, Path certificate, String line) throws IOException {
        Path both = Files.writeString(
                folder.resolve("pgbouncer.pem"),
                Files.readString(certificate) + Files.readString(OpenSsl.keyOf(certificate)));
        return pgBouncer(
                postgres,
                line,
                "client_tls_sslmode = require",
                "client_tls_cert_file = " + both,
                "client_tls_key_file = " + both);
    }

    private String startPostgres(Path home, String options) {
        int port = Ports.free();
        String url = "postgres://latchkey:latchkey@localhost:" + port + "/postgres";
        postgresByUrl.put(url, home);
        Programs.run("bench/lib/postgres", "start", home.toString(), Integer.toString(port), options);
        stops.push(() -> {
            if (Files.exists(home.resolve("data/postmaster.pid"))) {
                Programs.run("bench/lib/postgres", "stop", home.toString(), "immediate");
            }
        });
        return url;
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
