package dev.latchkey.migration;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@FullTier
@QuarkusTest
class HeavyFilesTest extends ServerTest {
    private static final String LONG = "x".repeat(190);

    @Test
    void theNamesOfOtherTablesHaveABudget() {
        TestApp app = newApp();
        String columns = times(300, ",", column -> LONG + column + " int");
        String json = "{'users':[{'email':'a@example.com'}],"
                + times(
                        120,
                        ",",
                        list -> "'t" + list + "':[{" + times(300, ",", name -> "'" + (list * 300 + name) + LONG + "':1")
                                + "}]")
                + "}";
        String sql = times(120, "\n", table -> "CREATE TABLE t" + table + " (" + columns + ");");

        assertThat(app.importText(json.replace('\'', '"')).text("errors")).contains("too many tables and columns");
        assertThat(app.importText(sql).text("errors")).contains("too many tables and columns");
    }

    @Test
    void aLongNameIsCutInTheReport() {
        Answer job = newApp().importText("[{\"email\":\"a@example.com\",\"" + "x".repeat(40_000) + "\":1}]");

        assertThat(job.text("warnings")).contains(LONG).hasSizeLessThan(1000);
    }

    @Test
    void anImportThatKeepsEndingItsWorkerFails() {
        TestApp app = newApp();
        String id = app.importText("email\na@example.com").text("id");
        database()
                .column(
                        "UPDATE imports SET status = 'running', lease_until = 'epoch', tally = tally || '{\"tries\": 3}' WHERE id = ?",
                        id);
        // Any upload wakes the workers.
        app.importText("email\nb@example.com");

        Answer job = app.awaitImport(id);

        assertThat(job.text("status") + job.text("errors")).startsWith("failed").contains("several times");
    }

    private static String times(int count, String separator, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(joining(separator));
    }
}
