package dev.latchkey.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.config.Environment;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.net.Urls;
import java.io.FileNotFoundException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Uploads files one after the other, and follows each import to its end. */
final class ImportCommand {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(300);
    private static final int SHOWN_NOTES = 50;

    private ImportCommand() {}

    /** False if a file failed or had an error. */
    static boolean run(Environment environment, Arguments arguments) {
        List<Path> files = arguments.files().stream().map(environment::path).toList();
        if (files.isEmpty()) {
            throw new StartFailure("Name the file, as in ./latchkey import users.csv --app app_…");
        }
        files.stream()
                .filter(file -> !Files.isRegularFile(file) || !Files.isReadable(file))
                .findFirst()
                .ifPresent(file -> {
                    throw new StartFailure("Cannot read the file " + file + ".");
                });
        RemoteApp app = new RemoteApp(arguments, environment);
        // Refuses a wrong App or token before a large file is under way.
        app.json(app.request("/imports?limit=1"));
        boolean clean = true;
        for (Path file : files) {
            clean &= report(file, follow(app, upload(app, file, arguments)));
        }
        return clean;
    }

    private static String upload(RemoteApp app, Path file, Arguments arguments) {
        try {
            return app.json(app.request("/imports")
                            .header("Latchkey-Import-Options", Urls.query(arguments.options()))
                            .header("Content-Type", "application/octet-stream")
                            .POST(HttpRequest.BodyPublishers.ofFile(file)))
                    .path("id")
                    .asText();
        } catch (FileNotFoundException e) {
            throw new StartFailure("Cannot read the file " + file, e);
        }
    }

    private static JsonNode follow(RemoteApp app, String id) {
        ProgressBar bar = new ProgressBar();
        while (true) {
            JsonNode job = app.json(app.request("/imports/" + id));
            bar.show(
                    job.path("percent").asInt(),
                    (job.path("imported").asLong() + job.path("skipped").asLong()) + " rows");
            if (!job.path("status").asText().equals("running")) {
                bar.finish();
                return job;
            }
            LockSupport.parkNanos(POLL_INTERVAL.toNanos());
        }
    }

    private static boolean report(Path file, JsonNode job) {
        for (String level : List.of("warning", "error")) {
            job.path(level + "s")
                    .valueStream()
                    .limit(SHOWN_NOTES)
                    .forEach(note -> System.out.println(
                            level + (note.path("row").asLong() == 0 ? "" : " in row " + note.path("row")) + ": "
                                    + note.path("message").asText()));
            long more = job.path(level + "_count").asLong() - SHOWN_NOTES;
            if (more > 0) {
                System.out.println(more + " more are in the report of "
                        + job.path("id").asText() + ", on the dashboard's Migration page.");
            }
        }
        System.out.println(file.getFileName() + " (" + job.path("source").asText("unknown source") + ") "
                + job.path("status").asText() + ": " + job.path("imported")
                + (job.path("dry_run").asBoolean() ? " would be imported, " : " imported, ") + job.path("skipped")
                + " skipped, " + job.path("error_count") + " errors.");
        return job.path("error_count").asLong() == 0;
    }
}
