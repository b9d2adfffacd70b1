package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Node.js program of the checkout, running beside the test. It is given a free port as PORT. */
public final class Script implements AutoCloseable {
    private final int port = Ports.free();
    private final Path log = Folders.temporary().resolve("log");
    private final Process process;

    /** The variables are names and values in turn. Returns once it has printed a line. */
    public Script(String path, Object... variables) {
        Npm.run("node", "--version");
        ProcessBuilder builder =
                new ProcessBuilder("node", path).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().put("PORT", Integer.toString(port));
        Http.map(variables).forEach((name, value) -> builder.environment().put(name, value.toString()));
        process = RelyingParty.unchecked(builder::start);
        awaitLine("");
    }

    public String url() {
        return "http://localhost:" + port;
    }

    /** What follows these words on their line. */
    public String awaitLine(String words) {
        Pattern line = Pattern.compile(Pattern.quote(words) + "(.*)\n");
        await().pollInterval(Duration.ofMillis(50))
                .atMost(Duration.ofSeconds(60))
                .until(() -> !process.isAlive()
                        || line.matcher(Files.readString(log)).find());
        String output = RelyingParty.unchecked(() -> Files.readString(log));
        Matcher found = line.matcher(output);
        assertThat(found.find()).as("%s in %s", words, output).isTrue();
        return found.group(1).strip();
    }

    public void tell(String line) {
        new PrintStream(process.getOutputStream(), true, UTF_8).println(line);
    }

    @Override
    public void close() {
        process.destroy();
        Folders.delete(log.getParent());
    }
}
