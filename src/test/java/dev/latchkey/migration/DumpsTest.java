package dev.latchkey.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class DumpsTest extends ServerTest {
    private static final String NAME = "Zoë O'Neil\\ Müller; (x)";

    private TestApp app;
    private Moved moved;

    @BeforeEach
    void createApp() {
        app = newApp();
        moved = new Moved(app);
    }

    @ParameterizedTest
    @ValueSource(strings = {"better-auth-copy.sql", "better-auth-inserts.sql"})
    void pgDumpBringsUsersAndThenTheirAccounts(String file) {
        for (boolean dryRun : List.of(true, false)) {
            Answer job = moved.take(file, "dry_run", dryRun);
            assertThat(Stream.of("imported", "skipped", "preview.0.has_password")
                            .map(job::text))
                    .containsExactly("2", "0", "true");
            assertThat(job.text("warnings")).contains("public.invitation", "accessToken");
        }

        assertThat(moved.users()).hasSize(2);
        moved.expect(
                Moved.ZOE,
                "name",
                NAME,
                "roles/1",
                "team lead",
                "identities/0/subject",
                "4711",
                "created_at",
                "2024-01-02T03:04:05Z");
        moved.expect("sam@example.com", "banned", true, "email_verified", false);
        moved.signsIn(Moved.ZOE, Moved.PASSWORD, null);
    }

    @Test
    void aDumpsAccountsAddToItsOwnUsersAlone() {
        app.importText("id,email\nu1,stranger@example.com");
        assertThat(app.importText(Moved.sample("better-auth-copy.sql")).text("errors"))
                .contains("user_id was not imported");
        moved.expect("stranger@example.com", "has_password", false, "identities/0/subject", "");

        moved.forgetAll();
        app.importText("id,email\nu1,zoe@example.com");
        moved.take("better-auth-copy.sql");
        moved.expect(Moved.ZOE, "has_password", true);
    }

    @Test
    void mysqldumpOfWordPress() {
        moved.take("wordpress.sql", "email_verified", true);

        moved.expect(Moved.ZOE, "name", NAME, "external_id", 1, "created_at", "2024-01-02T03:04:05Z");
        moved.expect("sam@example.com", "banned", true);
        moved.signsIn("zoe", Moved.PASSWORD, null);
    }

    @Test
    void supabasesUsersAreToldFromTheAppsOwnTables() {
        Answer job = app.importText("""
                COPY auth.identities (provider_id, user_id, identity_data, provider) FROM stdin;
                4711\t1\t{}\tgithub
                \\.
                COPY auth.users (id, email, encrypted_password, email_confirmed_at, banned_until) FROM stdin;
                1\tzoe@example.com\t\\N\t2024-01-02 03:04:05+00\t\\N
                2\tshort@example.com
                \\.
                INSERT INTO public.users (id, email) VALUES (1, 'other@example.com');
                INSERT INTO public.accounts (user_id, provider, uid) VALUES (1, 'google', '9');
                """);

        assertThat(job.text("source")).isEqualTo("supabase");
        assertThat(job.json().get("errors").findValuesAsText("row")).containsExactly("6");
        assertThat(moved.users()).containsOnlyKeys(Moved.ZOE);
        moved.expect(Moved.ZOE, "email_verified", true, "identities/0/provider", "github", "identities/1/provider", "");
    }

    @Test
    void sqliteHasMySqlsQuotesButNotItsEscapes() {
        app.importText("""
                PRAGMA foreign_keys=OFF;
                CREATE TABLE `user` (`email` text, `name` text, `banned` integer);
                INSERT INTO user VALUES('zoe@example.com','Zoë\\',1);""");

        moved.expect(Moved.ZOE, "name", "Zoë\\", "banned", true);
    }

    @Test
    void aDatabaseClientWritesCastsAndArrays() {
        app.importText(
                "insert into \"users\" (email, created_at, roles) values ('zoe@example.com', '2024-01-02 03:04:05+00'::timestamptz, ARRAY['a', 'b']) on conflict do nothing;");

        moved.expect(Moved.ZOE, "created_at", "2024-01-02T03:04:05Z", "roles/1", "b");
    }

    @Test
    void anIdentitysOwnIdIsNotTheUsersAtTheProvider() {
        app.importText("id,email\n1,zoe@example.com");
        assertThat(app.importText("id,user_id,provider,balance\n7,1,github,5").text("errors"))
                .contains("provider_user_id");
        assertThat(app.importText("id,user_id,provider,uid\n1,,github,5").text("errors"))
                .contains("user_id is empty");
        List<String> columns = List.of("extern_uid", "external_id", "provider_uid", "subject");
        columns.forEach(name -> app.importText("id,user_id,provider," + name + "\n7,1,github," + name));
        app.importText("id,user_id,provider,identity_data\n4711,1,google,{}");

        assertThat(moved.users().get(Moved.ZOE).get("identities").findValuesAsText("subject"))
                .containsAll(columns)
                .contains("4711")
                .hasSize(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"USE `%s`;", "\\connect %s", "\\connect -reuse-previous=on \"dbname='%s'\""})
    void severalDatabasesAreKeptApart(String change) {
        String file = change.formatted("prod") + "\n" + userWithAccount(Moved.ZOE, "real") + change.formatted("staging")
                + "\n" + userWithAccount("sam@example.com", "test");
        assertThat(app.importText(file).text("errors")).contains("prod.user, staging.user", "option table");

        app.importText(file, "table", "prod.user");

        assertThat(moved.users()).containsOnlyKeys(Moved.ZOE);
        moved.expect(Moved.ZOE, "identities/0/subject", "real", "identities/1/subject", "");
    }

    @Test
    void nothingIsAddedToAnIdThatTwoRowsHad() {
        for (String other : List.of("sam@example.com", "no address")) {
            for (boolean dryRun : List.of(true, false)) {
                String file = userWithAccount(Moved.ZOE, "real") + userWithAccount(other, "test");
                assertThat(app.importText(file, "dry_run", dryRun).text("errors"))
                        .contains("Two users in the file");
            }
            moved.expect(Moved.ZOE, "identities/0/subject", "");
        }
    }

    @Test
    void noRowIsLostInSilence() {
        Answer job = app.importText("""
                INSERT INTO users (id, email) VALUES (1, 'a@example.com')
                INSERT INTO posts (id) VALUES (1)
                INSERT INTO users (id, email) VALUES (2, 'b@example.com') ON CONFLICT DO NOTHING
                INSERT INTO users (id, email) SELECT 3, 'c@example.com';
                INSERT INTO users SET id = 4, email = 'd@example.com';
                CREATE TRIGGER t AFTER INSERT ON posts BEGIN INSERT INTO users (email) VALUES ('e@example.com'); END;
                """);

        assertThat(moved.users()).containsOnlyKeys("a@example.com", "b@example.com");
        assertThat(job.json().get("errors").findValuesAsText("row")).containsExactly("4", "5");
        for (String cut : List.of(
                "COPY users (email, banned) FROM stdin;\nf@example.com\t",
                "INSERT INTO users (email) VALUES ('f@example.com'),\n",
                "INSERT INTO users (email) VALUES ('f@example.com');\nINSERT INTO posts (id) VALUES (1")) {
            assertThat(app.importText(cut).text("errors")).as(cut).contains("middle of a statement");
        }
    }

    @Test
    void sqliteWritesLineBreaksAsCalls() {
        Answer job = app.importText("""
                PRAGMA foreign_keys=OFF;
                CREATE TABLE user(email text, name text);
                INSERT INTO user VALUES('a@example.com',replace('A\\nB','\\n',char(10)));
                INSERT INTO user VALUES('b@example.com',replace(replace('A\\r\\nB','\\r',char(13)),'\\n',char(10)));
                INSERT INTO user VALUES('c@example.com',unistr('A\\u000aB'));
                INSERT INTO user VALUES('d@example.com',replace('A','A','B'));
                """);

        assertThat(moved.users().values())
                .extracting(user -> user.path("name").asText())
                .containsExactly("A B", "A B", "A B");
        assertThat(job.text("errors")).contains("name is an expression");
    }

    @Test
    void mySqlIsToldByItsEscapesAlone() {
        app.importText(
                "INSERT INTO users (email, name, banned) VALUES ('a@example.com','O\\'Brien',0),('b@example.com','B',1);");

        moved.expect("a@example.com", "name", "O'Brien");
        moved.expect("b@example.com", "banned", true);
    }

    private static String userWithAccount(String email, String subject) {
        return "INSERT INTO user (id, email) VALUES (1, '" + email + "');\n"
                + "INSERT INTO account (userId, providerId, accountId) VALUES (1, 'github', '" + subject + "');\n";
    }

    @Test
    void whatCannotBeReadSaysWhyAndWhatToDo() {
        Map.of(
                        "SET IDENTITY_INSERT [dbo].[Users] ON\nINSERT [dbo].[Users] ([Email]) VALUES (N'a@example.com')",
                                "SQL Server",
                        "PGDMP\1\16", "pg_restore",
                        "SQLite format 3\0", ".dump",
                        "<?xml version=\"1.0\"?>", "XML",
                        "CREATE TABLE users (email text);", "schema alone",
                        "INSERT INTO users VALUES ('a@example.com');", "--column-inserts",
                        "INSERT INTO posts (id) VALUES (1);", "Its tables are posts",
                        "COPY users (email) FROM stdin WITH CSV;", "as a CSV file",
                        "INSERT INTO users (email) VALUES ('a@exa", "middle of a statement",
                        "INSERT INTO users (email, password) VALUES ('a@example.com', crypt('x', gen_salt('bf')));",
                                "password is an expression")
                .forEach((file, cause) ->
                        assertThat(app.importText(file).text("errors")).contains(cause));
        assertThat(moved.users()).isEmpty();
    }
}
