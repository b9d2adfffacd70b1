package dev.latchkey.process;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.support.Database;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.SocketServer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A transfer that either side breaks off never passes for a whole one, and is no error of the server's. */
class BrokenTransfersIT {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final String WAITING = "pg_locks WHERE NOT granted AND relation = ?::regclass";

    private static Mailbox mailbox;
    private static Server server;
    private static Database database;
    private static TestApp app;
    private static String report;

    private final String requestId = UUID.randomUUID().toString();

    /** The table is read again for each part. */
    record Download(String path, String table, HttpClient.Version version) {}

    /** Each download is more than all buffers hold, so the server waits for the reader. */
    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        mailbox = new Mailbox();
        server = new Server(folder, "SMTP_URL", mailbox.url()).start();
        database = new Database(DatabaseUrl.parse(server.embedded("DATABASE_URL")));
        app = Tenant.signUp(server.url(), mailbox).createApp();
        String file =
                IntStream.range(0, 1100).mapToObj(i -> "u" + i + "@example.com").collect(joining("\n", "email\n", ""));
        report = "/imports/" + app.importText(file).text("id") + "/report";
        database.column(
                "INSERT INTO import_notes (import_id, is_error, row, message) SELECT id, true, n, repeat('x', 600) FROM imports, generate_series(1, 55000) n");
        database.column(
                "UPDATE users SET public_metadata = json_build_object('a', repeat('x', 30000)) WHERE app_id = ?",
                app.id());
    }

    @AfterEach
    void nothingIsLoggedAsAnError() {
        assertThat(server.errors()).isEmpty();
    }

    @AfterAll
    static void stop() {
        server.close();
        mailbox.close();
    }

    static Stream<Download> downloads() {
        return Stream.of(HttpClient.Version.values())
                .flatMap(version -> Stream.of(
                        new Download("/export", "identities", version), new Download(report, "import_notes", version)));
    }

    @ParameterizedTest
    @MethodSource("downloads")
    void aDownloadBreaksOffWhenTheDatabaseFails(Download download) throws Exception {
        try (InputStream body = open(download, requestId);
                Connection lock = lock(download.table())) {
            Future<Long> reading = readInBackground(body);

            await().atMost(PATIENCE).until(() -> {
                database.column("SELECT pg_cancel_backend(pid) FROM " + WAITING, download.table());
                return reading.isDone();
            });

            assertThat(reading)
                    .failsWithin(PATIENCE)
                    .withThrowableOfType(ExecutionException.class)
                    .withCauseInstanceOf(IOException.class);
        }
        assertThat(logLine()).contains(download.path() + " 503 ");
    }

    /** The server is held up meanwhile, so that nothing is left of the connection when it writes again. */
    @ParameterizedTest
    @MethodSource("downloads")
    void aDownloadStopsWhenItsReaderLeaves(Download download) throws Exception {
        InputStream body = open(download, requestId);
        try (Connection lock = lock(download.table())) {
            readInBackground(body);
            await().atMost(PATIENCE).until(() -> database.count(WAITING, download.table()) > 0);

            body.close();

            assertThat(logLine()).contains(download.path() + " 499 ", "the connection closed");
            lock.rollback();
            lock.createStatement().execute("LOCK TABLE " + download.table());
            await("no further part is read")
                    .during(Duration.ofSeconds(1))
                    .until(() -> database.count(WAITING, download.table()) == 0);
        }
        try (InputStream whole = open(download, "the-next-request")) {
            assertThat(whole.transferTo(OutputStream.nullOutputStream())).isGreaterThan(1100 * 30_000);
        }
    }

    @Test
    void aSenderMayLeaveInTheMiddleOfAnUpload() throws IOException {
        try (Socket socket = new Socket("127.0.0.1", server.port())) {
            SocketServer.write(
                    socket,
                    String.join(
                            "\r\n",
                            "POST /v1/apps/" + app.id() + "/imports HTTP/1.1",
                            "Host: localhost",
                            "X-Request-Id: " + requestId,
                            "Authorization: Bearer " + app.tenant().owner().accessToken(),
                            "Content-Length: 100000",
                            "",
                            "email\n" + "a@example.com\n".repeat(2000)));
            await().atMost(PATIENCE).until(() -> database.count("imports") == 2);
        }

        assertThat(logLine()).contains("/imports 499 ");
        await().atMost(PATIENCE).until(() -> database.count("imports") == 1);
    }

    private static InputStream open(Download download, String id) throws IOException, InterruptedException {
        HttpResponse<InputStream> reply = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(app.manage().base() + download.path()))
                                .version(download.version())
                                .timeout(PATIENCE)
                                .header(
                                        "Authorization",
                                        "Bearer " + app.tenant().owner().accessToken())
                                .header("X-Request-Id", id)
                                .build(),
                        HttpResponse.BodyHandlers.ofInputStream());
        assertThat(List.of(reply.statusCode(), reply.version())).containsExactly(200, download.version());
        return reply.body();
    }

    private static Connection lock(String table) throws SQLException {
        Connection holder = database.connect();
        holder.setAutoCommit(false);
        holder.createStatement().execute("LOCK TABLE " + table);
        return holder;
    }

    private static Future<Long> readInBackground(InputStream body) {
        FutureTask<Long> reading = new FutureTask<>(() -> body.transferTo(OutputStream.nullOutputStream()));
        new Thread(reading).start();
        return reading;
    }

    private String logLine() {
        await().atMost(PATIENCE).until(() -> server.log().contains(requestId));
        return server.log().lines().filter(line -> line.contains(requestId)).collect(joining("\n"));
    }
}
