package dev.latchkey.migration;

import static dev.latchkey.controller.dashboard.view.Input.Kind.PASSWORD;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class SourcesTest extends ServerTest {
    private TestApp app;
    private Moved moved;

    @BeforeEach
    void createApp() {
        app = newApp();
        moved = new Moved(app);
    }

    @Test
    void clerk() {
        Answer job = moved.take("clerk.csv");
        assertThat(job.text("source")).isEqualTo("clerk");
        assertThat(job.text("warnings")).contains("zoe2@example.com");
        moved.expect(
                Moved.ZOE,
                "external_id",
                "user_1",
                "family_name",
                "Müller",
                "phone_number",
                "+12025550100",
                "phone_number_verified",
                true);
        moved.expect("sam@example.com", "email_verified", false, "has_password", false);
        moved.signsIn("zoe", Moved.PASSWORD, Moved.TOTP);
        assertThat(app.manage().get("/users?query=user_1").each("email")).containsExactly(Moved.ZOE);
    }

    @ParameterizedTest
    @CsvSource({
        "auth0-users.ndjson,auth0-hashes.ndjson",
        "auth0-hashes.ndjson,auth0-users.ndjson",
        "auth0-users.csv,auth0-hashes.ndjson"
    })
    void auth0InEitherOrder(String first, String second) {
        assertThat(List.of(moved.take(first), moved.take(second)))
                .allMatch(job -> job.text("source").equals("auth0"));
        moved.expect(
                Moved.ZOE,
                "external_id",
                "auth0|64a000000000000000000001",
                "given_name",
                "Zoë",
                "public_metadata/theme",
                "dark",
                "created_at",
                "2024-01-02T03:04:05Z");
        moved.signsIn(Moved.ZOE, Moved.PASSWORD, null);
    }

    @Test
    void auth0PackedWithBansAndIdentities() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(Moved.sample("auth0-users.ndjson").getBytes(UTF_8));
        }
        assertThat(app.importFile(Arrays.copyOf(packed.toByteArray(), 60)).text("errors"))
                .contains("cut off");
        app.importFile(packed.toByteArray());
        moved.expect(
                "sam@example.com", "banned", true, "identities/0/provider", "github", "identities/0/subject", "4711");
        moved.expect(Moved.ZOE, "private_metadata/plan", "pro");
    }

    @Test
    void auth0sOwnImportFormat() {
        moved.take("auth0-import.json");
        moved.signsIn(Moved.ZOE, Moved.PASSWORD, Moved.TOTP);
        moved.signsIn("sam@example.com", Moved.PASSWORD, null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"firebase.json", "firebase.csv"})
    void firebase(String file) {
        Answer lacking = app.importText(Moved.sample(file));
        assertThat(lacking.text("status") + lacking.text("errors"))
                .startsWith("failed")
                .contains("base64_signer_key");
        assertThat(moved.take(file, Moved.FIREBASE).text("source")).isEqualTo("firebase");
        moved.expect(
                Moved.ZOE,
                "external_id",
                "u1",
                "name",
                "Zoë Müller",
                "public_metadata/level",
                2,
                "identities/0/provider",
                "google",
                "created_at",
                "2024-01-02T03:04:05Z");
        moved.signsIn(Moved.ZOE, "user1password", null);
    }

    @Test
    void keycloakRealm() {
        Answer job = moved.take("keycloak-realm.json");
        assertThat(Stream.of("source", "imported", "skipped").map(job::text)).containsExactly("keycloak", "1", "1");
        moved.expect(Moved.ZOE, "roles/0", "editor", "private_metadata/team/0", "red", "identities/0/subject", "4711");
        moved.signsIn(Moved.ZOE, Moved.PASSWORD, "MFRGGZDFMZTWQ2LKGAYTEMZUGU3DOOBZ");
    }

    @Test
    void keycloakUsersAndSeveralRealms() {
        String users = Moved.sample("keycloak-users.json");
        String both = "[" + users + "," + users.replace("acme", "other").replace("zoe", "ada") + "]";
        assertThat(app.importText(both).text("errors")).contains("acme, other");
        assertThat(app.importText(both, "realm", "other").text("imported")).isEqualTo("1");
        assertThat(moved.users()).containsOnlyKeys("ada@example.com");
        Moved second = new Moved(newApp());
        second.take("keycloak-users.json");
        second.signsIn(Moved.ZOE, Moved.PASSWORD, null);
    }

    @Test
    void supabaseWithItsOtherTables() {
        Stream.of("supabase-users.csv", "supabase-identities.csv", "supabase-factors.csv")
                .forEach(file -> assertThat(moved.take(file).text("source")).isEqualTo("supabase"));
        moved.expect(Moved.ZOE, "name", "Zoë Müller", "phone_number", "+12025550100", "identities/0/subject", "4711");
        moved.expect("sam@example.com", "banned", true, "email_verified", false);
        moved.signsIn(Moved.ZOE, Moved.PASSWORD, Moved.TOTP);
    }

    @Test
    void aSecondFileGivesNobodyAWayIntoAnotherAccount() {
        String hash = DigestUtils.md5Hex("mine");
        app.importText("id,email,verified\n1,admin@example.com,true");
        assertThat(app.importText("id,email,verified,password_hash\n1,bob@example.com,true," + hash)
                        .text("errors"))
                .contains("is that of admin@example.com");
        assertThat(app.importText("email,verified,password_hash\nadmin@example.com,false," + hash)
                        .text("warnings"))
                .contains("has an account already");
        app.trySignIn("admin@example.com", "mine").expect(401);
    }

    @Test
    void aLateProfileStillBringsItsBan() {
        moved.take("auth0-hashes.ndjson");
        app.manage()
                .patch("/users/" + app.manage().get("/users").text("data.0.id"), "password", PASSWORD)
                .expect(200);
        app.importText(Moved.sample("auth0-users.ndjson").replace("\"given_name\"", "\"blocked\":true,\"given_name\""));
        app.trySignIn(Moved.ZOE, PASSWORD).expectProblem(403, "user_banned");
    }

    @Test
    void aFactorThatCannotMoveIsAskedForAnew() {
        app.importText(Moved.sample("keycloak-realm.json").replace("totp", "hotp"));
        moved.expect(Moved.ZOE, "required_actions/0", "enroll_factor");
    }

    @Test
    void fewerColumnsVerifyAndReviveNobody() {
        app.importText("Primary Email Address,Verified\na@example.com,false");
        app.importText(
                "id,email,encrypted_password,confirmed_at,deleted_at\n1,b@example.com,,None,\n2,c@example.com,,2024-01-01,2024-02-02");
        assertThat(moved.users().values())
                .hasSize(2)
                .noneMatch(user -> user.get("email_verified").asBoolean());
    }

    @Test
    void everyKindOfHashWorksOnceAndIsThenOurOwn() {
        int count = moved.take("hashes.csv", "email_verified", true)
                .json()
                .get("imported")
                .asInt();
        assertThat(count).isEqualTo(28);
        IntStream.range(0, count).forEach(i -> {
            String email = "user" + i + "@example.com";
            app.api()
                    .fromElsewhere()
                    .post("/sign-in", "identifier", email, "password", "password-1")
                    .expect(401);
            Stream.of(1, 2)
                    .forEach(time -> app.api()
                            .fromElsewhere()
                            .post("/sign-in", "identifier", email, "password", Moved.PASSWORD)
                            .expectStep("complete"));
        });
        assertThat(moved.users().values())
                .allMatch(user -> user.get("password_hash").asText().startsWith("$argon2id$v=19$m=256,t=1,p=1$"));
    }

    @Test
    void aHashThatIsUnknownTooCostlyOrEmptyLeavesNoPassword() {
        List<String> hashes = List.of(
                "$y$j9T$abcdefghijklmnop$qrstuvwxyzABCD",
                "$2b$31$" + "a".repeat(53),
                "$argon2id$v=19$m=4194304,t=1,p=1$c29tZXNhbHQ$" + "A".repeat(43),
                "pbkdf2_sha256$999999999$salt$" + "A".repeat(43),
                "scrypt$16777216$salt$8$1$" + "A".repeat(43),
                "pbkdf2_sha256$1$salt$");
        Answer job = app.importText(IntStream.range(0, hashes.size())
                .mapToObj(i -> "u" + i + "@example.com,\"" + hashes.get(i) + "\"")
                .collect(joining("\n", "email,password_hash\n", "")));
        assertThat(job.json().get("errors").findValuesAsText("message"))
                .hasSize(6)
                .allMatch(message -> message.contains("has no password"))
                .filteredOn(message -> message.contains("limit"))
                .hasSize(4);
        assertThat(moved.users().values()).hasSize(6).noneMatch(user -> user.has("password_hash"));
    }
}
