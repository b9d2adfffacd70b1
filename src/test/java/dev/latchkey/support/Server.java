package dev.latchkey.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.config.EnvFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A real ./latchkey process, with a working directory of its own. */
public final class Server implements AutoCloseable {
    public static final Path CHECKOUT = Path.of("").toAbsolutePath();

    private final Path folder;
    private final Map<String, String> environment = new HashMap<>();
    private Path home = CHECKOUT;
    private List<String> asUser = List.of();
    private Process process;
    private Path log;

    public record Finished(int exitCode, String output) {}

    /** The settings are names, without their prefix, and values in turn. */
    public Server(Path folder, Object... settings) {
        this.folder = folder;
        set("PORT", Ports.free(), "PASSWORD_HASH", "m=256,t=1,p=1", "RATE_LIMIT_SCALE", 100)
                .set(settings);
        javaOptions("");
    }

    public Server set(Object... settings) {
        Http.map(settings).forEach((name, value) -> environment.put("LATCHKEY_" + name, value.toString()));
        return this;
    }

    public Server javaOptions(String options) {
        // These servers live for seconds, too short for the optimising compiler to pay. And they run in Turkish, where
        // "I" does not lower-case to "i", to show that no result depends on the locale.
        environment.put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Duser.language=tr -Duser.country=TR " + options);
        return this;
    }

    /** Runs an unpacked archive instead of the checkout, and not as root. */
    public Server unpackedAt(Path archive) {
        home = archive;
        asUser = System.getProperty("user.name").equals("root")
                ? List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups")
                : List.of();
        return this;
    }

    /** Runs the ./latchkey of another checkout from the next start on. */
    public Server checkedOutAt(Path checkout) {
        home = checkout;
        return this;
    }

    public int port() {
        return Integer.parseInt(environment.get("LATCHKEY_PORT"));
    }

    public String url() {
        return "http://localhost:" + port();
    }

    public Path data() {
        return folder.resolve("data");
    }

    /** DATABASE_URL or REDIS_URL of its embedded servers. */
    public String embedded(String name) {
        return EnvFile.read(data().resolve("servers.env")).get(name);
    }

    /** Another node, on this one's database and Redis. */
    public Server node(Path itsFolder) {
        Server node = new Server(itsFolder);
        int ownPort = node.port();
        node.environment.putAll(environment);
        node.environment.putAll(EnvFile.read(data().resolve("keks.env")));
        return node.set(
                "PORT",
                ownPort,
                "PUBLIC_URL",
                url(),
                "DATABASE_URL",
                embedded("DATABASE_URL"),
                "REDIS_URL",
                embedded("REDIS_URL"));
    }

    public Server launch() throws IOException {
        log = Files.createTempFile(folder, "server", ".log");
        process = command("latchkey").redirectOutput(log.toFile()).start();
        return this;
    }

    public Server awaitReady() {
        await().atMost(Duration.ofMinutes(3)).until(() -> log().contains("Latchkey is ready") || !process.isAlive());
        assertThat(process.isAlive()).as(log()).isTrue();
        return this;
    }

    public Server start() throws IOException {
        return launch().awaitReady();
    }

    /** Runs a script of the checkout to its end, with this server's settings. */
    public Finished run(String script, String... arguments) throws IOException {
        Path output = Files.createTempFile(folder, "run", ".log");
        Process running =
                command(script, arguments).redirectOutput(output.toFile()).start();
        running.getOutputStream().close();
        try {
            return new Finished(
                    running.onExit().orTimeout(3, TimeUnit.MINUTES).join().exitValue(), Files.readString(output));
        } finally {
            running.destroy();
        }
    }

    public void expectNoStart(String cause) throws IOException {
        Finished start = run("latchkey");
        assertThat(start.output()).contains(cause).hasLineCount(1);
        assertThat(start.exitCode()).isEqualTo(1);
    }

    /** Runs the shell block that follows this heading of docs/operations.md, and returns its output. */
    public String followDocs(String heading) throws IOException {
        Matcher block = Pattern.compile("(?s)# " + heading + "\n.*?```sh\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/operations.md")));
        assertThat(block.find()).isTrue();
        Finished steps = run(
                "/bin/sh",
                "-ec",
                block.group(1)
                        .replace("./latchkey", CHECKOUT.resolve("latchkey").toString()));
        assertThat(steps.exitCode()).as(steps.output()).isZero();
        return steps.output();
    }

    public String log() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Only these lines, so that a failed test shows them and not the whole log. */
    public List<String> errors() {
        return log().lines()
                .filter(line -> line.contains("\"level\":\"ERROR\""))
                .toList();
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        if (process != null) {
            process.destroy();
            process.onExit().orTimeout(1, TimeUnit.MINUTES).join();
        }
    }

    private ProcessBuilder command(String script, String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.of(asUser, List.of(home.resolve(script).toString()), List.of(arguments))
                        .flatMap(List::stream)
                        .toList());
        builder.environment().keySet().removeIf(name -> name.startsWith("LATCHKEY_"));
        builder.environment().putAll(environment);
        return builder.directory(folder.toFile()).redirectErrorStream(true);
    }
}
