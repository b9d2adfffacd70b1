package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Person;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class UserSearchTest extends ServerTest {
    private TestApp app;

    @BeforeEach
    void createApp() {
        app = newApp();
    }

    private String user(Object... fields) {
        return app.createUser(Stream.concat(Stream.of("password", null), Stream.of(fields))
                        .toArray())
                .text("id");
    }

    private String named(String given, String family) {
        return user("given_name", given, "family_name", family);
    }

    private List<String> found(Object... filters) {
        return app.manage().get("/users?" + Http.query(filters)).each("id");
    }

    private void expectFound(String id, String... queries) {
        assertThat(queries)
                .allSatisfy(query -> assertThat(found("query", query)).as(query).containsExactly(id));
    }

    @Test
    void exactFiltersNormaliseAsTheStoredValuesDoAndCombine() {
        String ann = user(
                "email", "ann+shop@bücher.example", "username", "Ann", "external_id", "Crm-7", "given_name", "Ann");
        user("email", "joann+shop@bücher.example", "username", "joann", "external_id", "crm-7");
        app.tenant().createApp().createUser("email", "else@example.com");

        assertThat(found("email", " ANN+shop@xn--bcher-kva.example ")).containsExactly(ann);
        assertThat(app.manage()
                        .get("/users?email=ann+shop@xn--bcher-kva.example")
                        .each("id"))
                .containsExactly(ann);
        assertThat(found("username", "ＡＮＮ")).containsExactly(ann);
        assertThat(found("external_id", "Crm-7")).containsExactly(ann);
        assertThat(found("username", "ann", "external_id", "Crm-7", "query", "shop", "limit", 1))
                .containsExactly(ann);
        assertThat(found("username", "ann", "external_id", "crm-7")).isEmpty();
        assertThat(found("username", "ann", "query", "joann")).isEmpty();
        assertThat(found("email", "else@example.com")).isEmpty();
    }

    @Test
    void aFilterThatIsEmptyRepeatedOrMalformedListsNobody() {
        user("external_id", "a");
        Http api = app.manage();
        for (String name : List.of("email", "username", "external_id")) {
            for (String blank : List.of("", "=", "=%20", "=%C2%A0")) {
                api.get("/users?" + name + blank).expectInvalid(name, "blank");
            }
            api.get("/users?" + name + "=&" + name + "=aa").expectInvalid(name, "repeated");
        }
        api.get("/users?query=&query=ann").expectInvalid("query", "repeated");
        api.get("/users?email=undefined").expectInvalid("email", "e-mail address");
        api.get("/users?Email=ann@example.com").expectInvalid("Email", "email, username, external_id");
        api.get("/events?user_id=").expectInvalid("user_id", "blank");
        assertThat(api.get("/users?external_id=a;b").body()).doesNotContain("usr_");
        assertThat(found("query", ", '")).isEmpty();
    }

    @Test
    void searchIgnoresAccentsCaseAndWordOrder() {
        expectFound(
                named("Zoé", "Müller"), "Zoe Muller", "MÜLLER, zoe", "zoe\u0301", "Mueller", "Z. Mull", "muller  ZO");
        expectFound(named("Søren", "Weiß"), "soren weiss", "SOEREN WEIẞ");
        expectFound(named("Łukasz", "Đorđević"), "lukasz dordevic");
        expectFound(named("Işık", "İnönü"), "isik inonu", "IŞIK");
        expectFound(named("Jean-Li", "O’Brien"), "jean li obrien", "O'Brien Jean-Li");
        expectFound(named("Thị Ánh", "Nguyễn"), "nguyen thi anh");
        expectFound(named("Rene", "Dupre"), "René Dupré");
        expectFound(
                user("given_name", "Mary", "middle_name", "Jane", "family_name", "Watson", "email", "mj@example.org"),
                "Mary Jane Watson",
                "Mary Watson <mj@example.org>");
        assertThat(found("query", "Zoe Watson")).isEmpty();
    }

    @Test
    void searchFindsNamesInOtherScripts() {
        expectFound(named("Пётр", "Чайковский"), "чайковский петр", "ЧАЙК");
        expectFound(named("Νίκος", "Παππάς"), "ΝΙΚΟΣ ΠΑΠΠΑΣ");
        expectFound(named("太郎", "山田"), "山田太郎", "山田　太郎", "田");
        expectFound(user("name", "王小明"), "小明", "王 小明");
        expectFound(named("민수", "김"), "김민수");
        expectFound(named("ハナコ", "サトウ"), "さとう", "ｻﾄｳ");
        expectFound(named("مُحَمَّد", "أحمد"), "محمد احمد");
        expectFound(named("प्रिया", "शर्मा"), "शर्मा प्रिया");
    }

    @Test
    void theClosestMatchesComeFirstOnPagesOfAnySize() {
        String byUsername = user("username", "rene", "external_id", "rene", "given_name", "Rene");
        String asWritten = user("name", "Rene");
        String otherAccents = user("name", "René");
        String olderWord = named("René", "Lee");
        String newerWord = named("Rene", "Park");
        String olderPart = named("Irene", "Adler");
        String newerPart = named("Renee", "Fox");
        named("Someone", "Else");

        for (int limit = 1; limit <= 8; limit++) {
            List<String> all = new ArrayList<>();
            String cursor = null;
            do {
                Answer page =
                        app.manage().get("/users?" + Http.query("query", "Rene", "limit", limit, "cursor", cursor));
                assertThat(page.each("id"))
                        .hasSize(Math.min(limit, 7 - all.size()))
                        .isNotEmpty();
                all.addAll(page.each("id"));
                cursor = page.text("next_cursor");
            } while (cursor != null);
            assertThat(all)
                    .containsExactly(byUsername, asWritten, otherAccents, newerWord, olderWord, newerPart, olderPart);
        }
        String ann = user("email", "ann@example.com");
        String joann = user("email", "joann@example.com");
        assertThat(found("query", "Ann@example.com")).containsExactly(ann, joann);
    }

    @Test
    void importedUsersAreFoundAndRanked() {
        app.importText("email,given_name,family_name\nz@example.com,Zoé,Müller");
        String longer = named("Zoey", "Mullers");

        assertThat(found("query", "muller zoe"))
                .containsExactly(found("email", "z@example.com").get(0), longer);
    }

    @Test
    void organizationsAreSearchedTheSameWay() {
        List<String> names = List.of("Café Zürich", "Zurich Cafeteria", "Bakery");
        names.forEach(name -> app.manage().post("/organizations", "name", name).expect(201));

        assertThat(app.manage().get("/organizations?query=cafe+zurich").each("name"))
                .isEqualTo(names.subList(0, 2));
        assertThat(app.manage().get("/organizations?query=,").each("name")).isEmpty();
    }

    @Test
    void whatAnEarlierReleaseStoredIsFoundAtOnceAndRewrittenInTheBackground() {
        String zoe = named("Zoé", "Müller");
        app.manage().post("/organizations", "name", "Café").expect(201);
        Runnable storeAsBefore = () -> {
            database()
                    .column(
                            "UPDATE users SET search_text = email || ' zoé müller', search_grams = '{}' WHERE id = ? RETURNING id",
                            zoe);
            database().column("UPDATE organizations SET search_text = 'café' WHERE app_id = ? RETURNING id", app.id());
        };

        storeAsBefore.run();
        expectFound(zoe, "Muller Zoe");
        assertThat(app.manage().get("/organizations?query=cafe").each("name")).containsExactly("Café");

        storeAsBefore.run();
        TestClock.advance(Duration.ofMinutes(2));
        await().until(() -> database().count("users WHERE id = ? AND search_text LIKE '% muller%'", zoe)
                        + database().count("organizations WHERE app_id = ? AND search_text = ' cafe'", app.id())
                == 2);
    }

    @Test
    void aUsersOrganizationsAndIdentitiesAreListed() {
        Device member = app.signUp();
        String other = user();
        Stream.of("First", "Second")
                .forEach(
                        name -> member.me().post("/organizations", "name", name).expect(201));
        TestServer.vendors.connect(app, "github");
        Person person = TestServer.vendors.seat(Person.with(member.email(), true));
        new Surfer().open(app.issuer() + "/social/github").expect("Your account");
        Http user = app.manage().under("/users/" + member.userId());

        Answer first = user.get("/organizations?limit=1");
        assertThat(first.each("name")).containsExactly("Second");
        assertThat(first.each("role")).containsExactly("admin");
        assertThat(user.get("/organizations?cursor=" + first.text("next_cursor"))
                        .each("name"))
                .containsExactly("First");
        assertThat(user.get("/identities").each("subject")).containsExactly(Long.toString(person.id()));
        for (String list : List.of("/organizations", "/identities")) {
            assertThat(app.manage().get("/users/" + other + list).each("id")).isEmpty();
            app.tenant()
                    .createApp()
                    .manage()
                    .get("/users/" + member.userId() + list)
                    .expect(404);
        }
    }
}
