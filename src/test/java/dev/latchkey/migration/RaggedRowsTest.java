package dev.latchkey.migration;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Answer;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RaggedRowsTest extends ServerTest {
    private TestApp app;
    private Moved moved;

    @BeforeEach
    void createApp() {
        app = newApp();
        moved = new Moved(app);
    }

    @Test
    void aLineBreakInANameAtFirebaseLiftsNoBan() {
        String sound = firebase("u2", "sam@example.com", "Sam", "");
        for (String name : List.of("Zoë\nMüller", "Zoë\r\n\r\nMüller", "\"Zoë,\nMüller\"")) {
            for (String around : List.of("%s", sound + "%s", "%s" + sound)) {
                Answer job = app.importText(around.formatted(firebase("u1", Moved.ZOE, name, name)));

                assertThat(job.text("errors") + job.text("skipped")).as(name).isEqualTo("[]0");
                JsonNode user = moved.users().get(Moved.ZOE);
                assertThat(user.get("name").asText()).matches("Zoë,? +Müller");
                assertThat(user.get("banned").asBoolean()).isTrue();
                moved.forgetAll();
            }
        }
    }

    @Test
    void aRowOfFirebasesThatIsCutOffOrShiftedIsRefused() {
        String sound = firebase("u2", "sam@example.com", "Sam", "");

        Answer job = app.importText(sound + "u1,zoe@example.com,true,,,Zoë\n"
                + firebase("u3", "lee@example.com", "Lee, Jr", "") + sound.replace("u2,sam", "u4,kim"));

        assertThat(job.json().get("errors").findValuesAsText("row")).containsExactly("2", "3");
        assertThat(moved.users()).containsOnlyKeys("sam@example.com", "kim@example.com");
    }

    @Test
    void aShortRowGetsANote() {
        Answer job = app.importText(
                "email,first_name,last_name\nzoe@example.com,Zoë\nsam@example.com,Sam,Lee\nlee@example.com,Lee\nJr,Kim");

        assertThat(job.text("warnings")).contains("ends before last_name");
        assertThat(job.text("errors")).contains("line break");
        assertThat(moved.users()).containsOnlyKeys(Moved.ZOE, "sam@example.com");
    }

    @Test
    void aRowThatMayHaveLostItsBanIsRefused() {
        Answer job = app.importText("""
                email,name,city,disabled,note
                a@example.com,A
                b@example.com,Lee, Jr,,true,
                c@example.com,C,,false,
                d@example.com,D,,true,""");

        assertThat(job.json().get("errors").findValuesAsText("row")).containsExactly("2", "3");
        assertThat(moved.users()).containsOnlyKeys("c@example.com", "d@example.com");
    }

    @Test
    void aDelimiterAtTheEndOfEveryRowIsHarmless() {
        assertThat(app.importText("email,banned\na@example.com,true,\nb@example.com,false,")
                        .text("imported"))
                .isEqualTo("2");
    }

    @Test
    void aPlainPasswordIsTakenAsTyped() {
        List<String> passwords = List.of("null", "NULL", "\\N", " edges ", "   ", "'=1", "007", "\ttab");

        app.importText(
                IntStream.range(0, passwords.size())
                        .mapToObj(i -> "u" + i + "@example.com," + passwords.get(i) + ",true")
                        .collect(joining("\n", "email,password,verified\n", "")),
                "plain_passwords",
                true);

        IntStream.range(0, passwords.size())
                .forEach(i -> app.trySignIn("u" + i + "@example.com", passwords.get(i))
                        .expectStep("complete"));
        app.trySignIn("u3@example.com", "edges").expect(401);
    }

    @Test
    void aFilesOwnWordForNothingIsNoPassword() {
        Answer job = app.importText("email,password,name\nzoe@example.com,NULL,NULL", "plain_passwords", true);

        assertThat(job.text("warnings")).contains("no value");
        moved.expect(Moved.ZOE, "has_password", false);
    }

    /** A disabled user, as the tool writes one. */
    private static String firebase(String id, String email, String name, String nameAtGoogle) {
        return String.join(",", id, email, "true,,", name, ",,", nameAtGoogle) + ",".repeat(14)
                + "1704164645000,,,true,,\n";
    }
}
