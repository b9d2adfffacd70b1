package dev.latchkey.cli;

import dev.latchkey.config.Environment;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.net.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Writes an App's users to a file that only its owner can read, or to standard output. */
final class ExportCommand {
    private ExportCommand() {}

    static void run(Environment environment, Arguments arguments) {
        RemoteApp app = new RemoteApp(arguments, environment);
        Path file =
                arguments.files().stream().findFirst().map(environment::path).orElse(null);
        if (arguments.files().size() > 1
                || !Set.of("format", "secrets").containsAll(arguments.options().keySet())) {
            throw new StartFailure("An export takes one file, and the options --app, --url, --format and --secrets.");
        }
        if (file != null && Files.exists(file)) {
            throw new StartFailure(file + " exists already, and an export overwrites nothing.");
        }
        arguments.options().putIfAbsent("format", String.valueOf(file).endsWith(".csv") ? "csv" : "ndjson");
        try (InputStream users = app.send(app.request("/export?" + Urls.query(arguments.options())))) {
            if (file == null) {
                users.transferTo(System.out);
                System.out.flush();
            } else {
                save(users, file);
            }
        } catch (IOException e) {
            throw new StartFailure("The export was not written", e);
        }
    }

    /** A download that breaks off leaves no file that looks whole. */
    private static void save(InputStream users, Path file) throws IOException {
        Path partial = Files.createTempFile(file.getParent(), ".latchkey", ".partial");
        try (OutputStream out = Files.newOutputStream(partial)) {
            users.transferTo(out);
            Files.move(partial, file);
        } finally {
            Files.deleteIfExists(partial);
        }
        System.out.println("Wrote " + file + ".");
    }
}
