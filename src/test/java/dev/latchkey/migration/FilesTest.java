package dev.latchkey.migration;

import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.Samples;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class FilesTest extends ServerTest {
    @Test
    void filesAsPeopleSaveThemGiveTheSameUsers() {
        Tenant tenant = newTenant();
        Moved clean = new Moved(tenant.createApp());
        clean.take("plain.csv");
        clean.signsIn(Moved.ZOE, Moved.PASSWORD, null);
        Moved reference = new Moved(tenant.createApp());
        reference.take("plain.csv");
        String text = Moved.sample("plain.csv");
        Stream<byte[]> encoded =
                Stream.of("UTF-16", "UTF-16LE", "windows-1252").map(name -> text.getBytes(Charset.forName(name)));
        Stream<String> typed = Stream.of(
                "\uFEFF" + text,
                "Email\n" + text,
                text.replace("\n", "\r\n"),
                text.replace("\n", "\r"),
                text.replaceAll(",(?! )", ";"),
                text.replaceAll(",(?! )", "\t"),
                "sep=;\n" + text.replaceAll(",(?! )", ";"),
                "Our users, March\n\n" + text.replace("\n", "\n,,,,,\n\n"),
                text.replace("Email,First Name", " E-MAIL , first_name "),
                text.replace("true", "Yes").replace("false", "0"),
                text.replace("2024-01-25", "25.01.2024").replace("2023-12-31", "Dec 31 2023"),
                text.replace("2024-01-25", "1/25/2024"));
        Stream.concat(encoded, typed.map(variant -> variant.getBytes(UTF_8))).forEach(file -> {
            Moved moved = new Moved(tenant.createApp());
            assertThat(moved.app().importFile(file).text("errors")).isEqualTo("[]");
            assertThat(moved.users()).as(new String(file, UTF_8)).isEqualTo(reference.users());
        });
    }

    @Test
    void whatIsAmbiguousNamesItsCauseAndAnOptionSettlesIt() {
        Moved moved = new Moved(newApp());
        TestApp app = moved.app();
        String dated = "email,created\na@example.com,01/02/2024";
        assertThat(app.importText(dated).text("errors")).contains("date_order");
        app.importText(dated, "date_order", "dmy");
        moved.expect("a@example.com", "created_at", "2024-02-01T00:00:00Z");
        byte[] cyrillic = "email,name\nb@example.com,Мария".getBytes(Charset.forName("windows-1251"));
        assertThat(app.importFile(cyrillic).text("errors")).contains("encoding");
        app.importFile(cyrillic, "encoding", "windows-1251");
        moved.expect("b@example.com", "name", "Мария");
        Map.of(
                        "a,b\n1,2",
                        "header",
                        "email,Email\n",
                        "twice",
                        "PK\3\4",
                        "ZIP",
                        "email\n",
                        "no users",
                        "[{\"email\":",
                        "not valid JSON")
                .forEach((file, cause) -> {
                    Answer job = app.importText(file);
                    assertThat(job.text("status") + job.text("errors"))
                            .startsWith("failed")
                            .contains(cause);
                });
        app.manage().send("POST", "/imports?dryrun=true", "text/csv", dated).expectInvalid("dryrun", "dry_run");
        app.manage().send("POST", "/imports", "text/csv", "").expect(400);
    }

    @Test
    void aBadRowIsReportedByNumberAndStopsNoOther() {
        TestApp app = newApp();
        String file =
                "email,name,verified,shoe size\na@example.com,A,yes,9\nnot an address,B,yes\nc@example.com,\"C,yes\nA@example.com,D,yes\ne@example.com,E,perhaps\nf@example.com,F,no\n";
        for (boolean dryRun : List.of(true, false)) {
            Answer job = app.importText(file, "dry_run", dryRun);
            assertThat(job.json().get("errors").findValuesAsText("row")).containsExactly("3", "4", "5", "6");
            assertThat(job.text("warnings")).contains("shoe size");
            assertThat(job.text("imported")).isEqualTo("2");
            assertThat(app.manage().get("/users").each("email")).hasSize(dryRun ? 0 : 2);
            assertThat(app.manage()
                            .get("/imports/" + job.text("id") + "/report")
                            .body())
                    .contains("perhaps");
        }
    }

    @Test
    void aRepeatAddsNothingOverwritesNothingAndNoMailOrFileIsLeft() {
        Moved moved = new Moved(newApp());
        TestApp app = moved.app();
        app.createUser("email", Moved.ZOE);
        assertThat(moved.take("clerk.csv").text("warnings")).contains("has an account already");
        Map<String, JsonNode> before = moved.users();
        Answer again = moved.take("clerk.csv");
        assertThat(Stream.of("imported", "skipped").map(again::text)).containsExactly("0", "2");
        assertThat(moved.users()).isEqualTo(before);
        assertThat(database().count("outbox WHERE app_id = ?", app.id())
                        + database().count("import_chunks WHERE import_id = ?", again.text("id")))
                .isZero();
        moved.signsIn(Moved.ZOE, PASSWORD, null);
    }

    @Test
    void onlyAnUploadMayBeLargeEvenInChunks() throws Exception {
        TestApp app = newApp();
        byte[] large = ("email\n" + "\n".repeat(300_000) + "a@example.com").getBytes(UTF_8);
        for (String path : List.of("/v1/apps/" + app.id() + "/imports", "/apps/" + app.id() + "/oauth2/token")) {
            HttpRequest request = HttpRequest.newBuilder(URI.create(TestServer.url + path))
                    .version(HttpClient.Version.HTTP_1_1)
                    .header("Authorization", "Bearer " + app.tenant().owner().accessToken())
                    .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large)))
                    .build();
            int status = HttpClient.newHttpClient()
                    .sendAsync(request, HttpResponse.BodyHandlers.discarding())
                    .handle((reply, hungUp) -> hungUp == null ? reply.statusCode() : 413)
                    .get();
            assertThat(status).isEqualTo(path.endsWith("imports") ? 202 : 413);
        }
    }

    @Test
    void randomTextInAnyFieldCostsAtMostItsRow() {
        List<String> columns = List.of(
                "id",
                "username",
                "name",
                "verified",
                "created_at",
                "birthdate",
                "roles",
                "metadata",
                "password_hash",
                "totp_secret",
                "picture",
                "locale",
                "identities",
                "email");
        List<String> texts = Samples.texts(8, 2800).toList();
        TestApp app = newApp();
        Answer job = app.importText(IntStream.range(0, texts.size())
                .mapToObj(i -> Json.write(
                        Http.map("email", "u" + i + "@example.com", columns.get(i % columns.size()), texts.get(i))))
                .collect(joining("\n")));
        assertThat(job.text("status")).as(job.text("errors")).isEqualTo("done");
        assertThat(job.json().get("imported").asInt()
                        + job.json().get("skipped").asInt())
                .isEqualTo(texts.size());
        assertThat(new Moved(app).users()).hasSize(job.json().get("imported").asInt());
    }
}
