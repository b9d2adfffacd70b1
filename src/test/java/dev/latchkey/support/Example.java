package dev.latchkey.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** A program from examples/, running on a port of its own. */
public final class Example implements AutoCloseable {
    private final int port = Ports.free();
    private final Path log = Folders.temporary().resolve("log");
    private final Process process;

    /** The variables are names and values in turn. Returns once it has printed something. */
    public Example(String script, Object... variables) {
        Npm.run("node", "--version");
        ProcessBuilder builder = new ProcessBuilder("node", "examples/" + script)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("PORT", Integer.toString(port));
        Http.map(variables).forEach((name, value) -> builder.environment().put(name, value.toString()));
        process = RelyingParty.unchecked(builder::start);
        awaitOutput("\n");
    }

    public String url() {
        return "http://localhost:" + port;
    }

    public String awaitOutput(String words) {
        await().pollInterval(Duration.ofMillis(50))
                .atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(log).content().contains(words));
        return RelyingParty.unchecked(() -> Files.readString(log));
    }

    @Override
    public void close() {
        process.destroy();
        Folders.delete(log.getParent());
    }
}
