package dev.latchkey.provider.embedded;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.StartFailure;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A server process that lives exactly as long as this JVM, and is started again if it dies before. */
final class ChildServer implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ChildServer.class);
    private static final Duration START_TIMEOUT = Duration.ofMinutes(5);
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(30);
    private static final int START_TRIES = 3;

    /**
     * Runs the server and stops it when standard input closes. That happens when the JVM ends in any way, so even kill -9
     * leaves no server behind. For PostgreSQL, INT is the signal that does not wait for clients; Redis treats it as TERM.
     */
    private static final String WATCHDOG = """
            exec 3<&0
            "$@" </dev/null 3<&- & server=$!
            (read -r _ <&3; kill -INT "$server") 2>/dev/null & watcher=$!
            wait "$server"
            kill "$watcher" 2>/dev/null
            """;

    /**
     * How to run one server.
     *
     * @param programs the folder that its executable is in, which tells it from a stranger that got the same pid
     */
    record Spec(String name, List<String> command, Path programs, Path pidFile, Path log, BooleanSupplier isReady) {}

    private final Spec spec;
    private volatile @Nullable Process process;
    private volatile boolean closed;
    private boolean restartFailed;

    private ChildServer(Spec spec) {
        this.spec = spec;
    }

    static ChildServer start(Spec spec) throws IOException {
        ChildServer server = new ChildServer(spec);
        if (Files.exists(spec.log())) {
            Files.move(
                    spec.log(),
                    spec.log().resolveSibling(spec.log().getFileName() + ".previous"),
                    StandardCopyOption.REPLACE_EXISTING);
        }
        // After a kill -9, the former server's own children need a moment to notice and let go of its memory.
        for (int tries = 1; !server.launch(); tries++) {
            if (tries == START_TRIES) {
                throw new StartFailure(
                        "The embedded " + spec.name() + " did not start, and " + spec.log() + " says why.");
            }
            pause(Duration.ofSeconds(1));
        }
        Thread supervisor = new Thread(server::supervise, "embedded-" + spec.name());
        supervisor.setDaemon(true);
        supervisor.start();
        return server;
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private synchronized boolean launch() throws IOException {
        stopLeftover();
        List<String> command = new ArrayList<>();
        // In a session of its own, the server outlasts a Ctrl-C until the requests in flight are answered.
        Stream.of("/usr/bin/setsid", "/bin/setsid")
                .filter(path -> Files.isExecutable(Path.of(path)))
                .findFirst()
                .ifPresent(command::add);
        command.addAll(List.of("/bin/sh", "-c", WATCHDOG, "watchdog"));
        command.addAll(spec.command());
        Process started = builder(command, spec.log()).start();
        process = started;
        if (waitUntil(() -> !started.isAlive() || spec.isReady().getAsBoolean(), START_TIMEOUT) && started.isAlive()) {
            return true;
        }
        started.getOutputStream().close();
        return false;
    }

    /** The child gets none of this process's environment, which holds the KEKs. */
    static ProcessBuilder builder(List<String> command, Path log) {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(new File("/"))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment().keySet().retainAll(Set.of("PATH"));
        builder.environment().put("LC_ALL", "C");
        return builder;
    }

    /** The lock on the data folder is ours, so a server that still runs from it has lost its parent. */
    private void stopLeftover() throws IOException {
        if (!Files.exists(spec.pidFile())) {
            return;
        }
        String pid = Files.readString(spec.pidFile()).lines().findFirst().orElse("");
        if (pid.matches("[0-9]{1,9}")) {
            Supplier<Optional<ProcessHandle>> leftover = () -> ProcessHandle.of(Long.parseLong(pid))
                    .filter(handle -> handle.info()
                            .command()
                            .orElse("")
                            .startsWith(spec.programs().toString()));
            leftover.get().ifPresent(ProcessHandle::destroy);
            if (!waitUntil(() -> leftover.get().isEmpty(), STOP_TIMEOUT)) {
                throw new StartFailure("An earlier embedded " + spec.name() + " (process " + pid + ") does not stop.");
            }
        }
        Files.deleteIfExists(spec.pidFile());
    }

    private void supervise() {
        while (!closed) {
            requireNonNull(process).onExit().join();
            pause(Duration.ofSeconds(1));
            restartUnlessClosed();
        }
    }

    private synchronized void restartUnlessClosed() {
        if (!closed) {
            if (!restartFailed) {
                LOG.warnf("The embedded %s stopped and is being started again; its log is %s", spec.name(), spec.log());
            }
            try {
                launch();
                restartFailed = false;
            } catch (IOException | StartFailure e) {
                if (!restartFailed) {
                    LOG.errorf(e, "Cannot start the embedded %s, and will keep trying", spec.name());
                }
                restartFailed = true;
            }
        }
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        Process running = requireNonNull(process);
        running.getOutputStream().close();
        waitUntil(() -> !running.isAlive(), STOP_TIMEOUT);
    }

    private static boolean waitUntil(BooleanSupplier condition, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            pause(Duration.ofMillis(10));
        }
        return true;
    }

    private static void pause(Duration time) {
        LockSupport.parkNanos(time.toNanos());
    }
}
