package dev.latchkey.migration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Operator;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** What one tenant's imports can take of the disk and of the workers. */
@FullTier
@QuarkusTest
class ImportLimitsTest extends ServerTest {
    private static final int MIB = 1 << 20;

    private static byte[] gzip(String head, String part, int times) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(head.getBytes(UTF_8));
            byte[] bytes = part.getBytes(UTF_8);
            for (int i = 0; i < times; i++) {
                out.write(bytes);
            }
        }
        return packed.toByteArray();
    }

    private static String users(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "user" + i + "@example.com")
                .collect(joining("\n", "email\n", ""));
    }

    private static String upload(TestApp app, String query, String file) {
        return app.manage()
                .send("POST", "/imports" + query, "text/csv", file)
                .expect(202)
                .text("id");
    }

    private static long progress(String job) {
        return Long.parseLong(database()
                .column("SELECT position FROM imports WHERE id = ?", job)
                .get(0));
    }

    private static void awaitProgress(String job, long beyond) {
        await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(30))
                .until(() -> progress(job) > beyond);
    }

    @Test
    void aTinyFileOfBadRowsLeavesASmallReportWithTrueTotals() throws IOException {
        TestApp app = newApp();
        byte[] file = gzip("email\n", "x\n".repeat(1000), 100);
        assertThat(file).hasSizeLessThan(500);

        Answer job = app.importFile(file, "dry_run", true);

        List<String> report = app.manage()
                .get("/imports/" + job.text("id") + "/report")
                .body()
                .lines()
                .toList();
        assertThat(report.size()).isBetween(1000, 3000);
        assertThat(job.text("status") + job.text("error_count")).isEqualTo("done100000");
        assertThat(report.get(report.size() - 1))
                .contains("no room for %,d more errors, of 100,000".formatted(100_000 - (report.size() - 2)));
    }

    @Test
    void manyWarningsCrowdOutNeitherAnErrorNorADroppedColumn() throws IOException {
        TestApp app = newApp();
        String rows = IntStream.range(0, 6000)
                .mapToObj(i -> "{\"email\":\"u" + i + "@example.com\",\"picture\":\"no URL\"}\n")
                .collect(joining());

        Answer job = app.importFile(
                gzip(rows, "{\"email\":\"x\"}\n{\"email\":\"z@example.com\",\"shoe\":9}\n", 1), "dry_run", true);

        assertThat(job.text("errors.0.row")).isEqualTo("6001");
        assertThat(app.manage().get("/imports/" + job.text("id") + "/report").body())
                .contains("shoe", "more warnings");
    }

    @Test
    void aFileThatUnpacksToFarMoreThanUsersDoFails() throws IOException {
        Answer job = newApp().importFile(gzip("email\n", "\n".repeat(MIB), 100), "dry_run", true);

        assertThat(job.text("status") + job.text("errors")).startsWith("failed").contains("200 times its size");
    }

    @Test
    void aSmallImportIsNotStuckBehindLargeOnes() {
        String large = users(150_000);
        List<TestApp> loud = Stream.generate(() -> newApp()).limit(2).toList();
        TestApp quiet = newApp();
        List<String> jobs =
                loud.stream().map(app -> upload(app, "?dry_run=true", large)).toList();
        jobs.forEach(job -> awaitProgress(job, 0));

        assertThat(quiet.importText(users(1)).text("imported")).isEqualTo("1");

        assertThat(jobs).allMatch(job -> progress(job) < 150_000);
        IntStream.range(0, 2)
                .forEach(i ->
                        loud.get(i).manage().delete("/imports/" + jobs.get(i)).expect(204));
    }

    @Test
    void aSuspendedAccountsImportPausesAndLosesNothing() {
        TestApp app = newApp();
        String account = Operator.accountOf(app.tenant());
        String job = upload(app, "", users(20_000));
        awaitProgress(job, 0);

        database().column("UPDATE accounts SET suspended_at = now() WHERE id = ?", account);

        await().until(() -> database().count("imports WHERE id = ? AND lease_until = 'epoch'", job) == 1);
        long paused = progress(job);
        newApp().importText(users(1));
        assertThat(progress(job)).isEqualTo(paused).isLessThan(20_000);
        database().column("UPDATE accounts SET suspended_at = NULL WHERE id = ?", account);
        awaitProgress(job, paused);
        Answer done = app.awaitImport(job);
        assertThat(done.text("imported") + " " + done.text("skipped")).isEqualTo("20000 0");
    }

    @Test
    void theQuotaCountsAnUploadWhileItArrivesAndIsFreedWhenItEnds() throws IOException {
        TestApp app = newApp();
        Operator.setQuota(app.tenant(), "stored_imports", MIB);
        String file = users(1) + "\n".repeat(600_000);
        URI server = URI.create(app.tenant().server());
        try (Socket slow = new Socket(server.getHost(), server.getPort())) {
            slow.getOutputStream()
                    .write(("POST /v1/apps/%s/imports HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\n"
                                    + "Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n")
                            .formatted(
                                    app.id(),
                                    server.getAuthority(),
                                    app.tenant().owner().accessToken(),
                                    file.length(),
                                    file)
                            .getBytes(UTF_8));
            await().until(() ->
                    database().count("import_chunks JOIN imports ON id = import_id WHERE app_id = ?", app.id()) == 1);

            app.manage().send("POST", "/imports", "text/csv", file).expectProblem(403, "quota_exceeded");
        }
        await().until(() -> database().count("imports WHERE app_id = ?", app.id()) == 0);

        assertThat(app.importText(file).text("status")).isEqualTo("done");
        assertThat(app.importText(file).text("status")).isEqualTo("done");
    }

    @Test
    void theQuotaCountsAReportUntilItIsDeleted() throws IOException {
        TestApp app = newApp();
        Operator.setQuota(app.tenant(), "stored_imports", 100_000);
        String job =
                app.importFile(gzip("email\n", "x\n", 1000), "dry_run", true).text("id");

        app.manage().send("POST", "/imports", "text/csv", users(1)).expectProblem(403, "quota_exceeded");

        app.manage().delete("/imports/" + job).expect(204);
        assertThat(app.importText(users(1)).text("imported")).isEqualTo("1");
    }

    @Test
    void aWriteToAUserDoesNotMergeWhatAnImportHasLeftPendingInTheSearchIndex() {
        String user = newApp().createUser().text("id");

        // A write merges a list that is over its own session's limit, unless the index has one.
        List<String> pages = database().column("""
                WITH limited AS (SELECT set_config('gin_pending_list_limit', '64kB', true)),
                    written AS (UPDATE users SET search_grams = ARRAY(SELECT generate_series(1, 50000)) FROM limited WHERE id = ? RETURNING 1)
                SELECT gin_clean_pending_list('users_by_grams') FROM written""", user);

        assertThat(Integer.parseInt(pages.get(0))).isGreaterThan(100);
    }
}
