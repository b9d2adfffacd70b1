package dev.latchkey.neighbours;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Database;
import dev.latchkey.support.Flood;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.SocketServer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A tenant makes everything as large as it may be, on a node with a small heap that ends when the heap is full. */
class HeapIT {
    private static final int USERS = 2000;

    /** Small as text and forty times as large as a tree. The euro sign makes Java spend two bytes on each letter. */
    private static final String METADATA = "{\"€\":[" + "{\"\":{}},".repeat(2000) + "{}]}";

    private static Mailbox mailbox;
    private static Server server;
    private static Database database;
    private static TestApp large;
    private static TestApp quiet;

    private final List<Socket> stalled = new ArrayList<>();

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        mailbox = new Mailbox();
        server = new Server(folder, "SMTP_URL", mailbox.url())
                .javaOptions("-Xmx192m")
                .start();
        database = new Database(DatabaseUrl.parse(server.embedded("DATABASE_URL")));
        large = appWithLargeUsers(USERS);
        quiet = appWithLargeUsers(50);
    }

    @AfterEach
    void anotherTenantIsStillServed() throws IOException {
        try {
            assertThat(quiet.manage().get("/users").expect(200).each("id")).hasSize(50);
            assertThat(server.errors()).isEmpty();
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @AfterAll
    static void stop() {
        server.close();
        mailbox.close();
    }

    @Test
    void exportsThatNobodyReads() throws IOException {
        for (int i = 0; i < 8; i++) {
            stall(large, "/export");
        }

        for (Socket export : stalled) {
            assertThat(SocketServer.readLine(export)).isEqualTo("HTTP/1.1 200 OK");
        }
    }

    @Test
    void exportsOfUsersWithManyLongIdentities() throws IOException {
        TestApp app = Tenant.signUp(server.url(), mailbox).createApp();
        app.importText(addresses(USERS));
        database.column("""
            INSERT INTO identities SELECT 'idn_' || substr(md5(id || n), 1, 24), app_id, id, 'corp', id || n || repeat('x', 2200), NULL, now()
            FROM (SELECT * FROM users WHERE app_id = ? ORDER BY created_at DESC, id DESC LIMIT 400) newest, generate_series(1, 50) n""", app.id());
        for (int i = 0; i < 7; i++) {
            stall(app, "/export");
        }

        String export = app.manage().get("/export").expect(200).body();

        assertThat(export.lines().count()).isEqualTo(USERS);
        assertThat(StringUtils.countMatches(export, "\"corp\"")).isEqualTo(400 * 50);
    }

    @Test
    void membersOfARealmWithManyRoles() {
        TestApp app = Tenant.signUp(server.url(), mailbox).createApp();
        app.importText(IntStream.range(0, 250)
                .mapToObj(i ->
                        "{\"username\":\"user" + i + "\",\"email\":\"u" + i + "@example.com\",\"groups\":[\"/ops\"]}")
                .collect(joining(",", "{\"realm\":\"r\",\"users\":[", "]}")));
        database.column("""
            UPDATE import_members SET grants = (
              SELECT json_build_object('roles', '[]'::json, 'client_roles', '{}'::json, 'groups', json_agg('/' || n))
              FROM generate_series(1, 15000) n)""");

        Answer job = app.importText("{\"realm\":\"r\",\"groups\":[{\"name\":\"1\",\"realmRoles\":[\"admin\"]}]}");

        assertThat(job.text("warnings")).contains("250 users of earlier files");
        assertThat(database.count("users WHERE app_id = ? AND roles = '{admin}'", app.id()))
                .isEqualTo(250);
    }

    @Test
    void listsThatNobodyReadsTakeOnlyTheirAccountsTurns() throws IOException {
        for (int i = 0; i < 40; i++) {
            stall(large, "/users?limit=200");
        }

        List<String> answers = new ArrayList<>();
        for (Socket list : stalled) {
            answers.add(SocketServer.readLine(list));
        }
        assertThat(answers).containsOnly("HTTP/1.1 200 OK", "HTTP/1.1 503 Service Unavailable");
        assertThat(server.log()).contains("has waited too long for room for a large result");
    }

    @Test
    void aSmallImportThatMatchesLargeUsers() {
        Answer job = large.importText(addresses(USERS) + "\nnew@example.com", "dry_run", true);

        assertThat(List.of(job.text("status"), job.text("imported"), job.text("skipped")))
                .containsExactly("done", "1", Integer.toString(USERS));
    }

    @Test
    void largeClientsThatAreAllUsedAndListed() {
        TestApp app = Tenant.signUp(server.url(), mailbox).createApp();
        String first = app.createClient("redirect_uris", longUris()).id();
        app.manage()
                .patch("/clients/" + first, "post_logout_redirect_uris", longUris())
                .expect(200);
        List<String> copies = database.column("""
            INSERT INTO clients SELECT copy.* FROM clients c, generate_series(1000, 2299) n,
              jsonb_populate_record(c, jsonb_build_object('id', c.id || n)) copy WHERE c.id = ? RETURNING id""", first);

        copies.forEach(id -> app.machineToken(id, "wrong").expect(401));

        Answer page = app.manage().get("/clients?limit=200").expect(200);
        Answer next = app.manage()
                .get("/clients?limit=1&cursor=" + page.text("next_cursor"))
                .expect(200);
        List<String> listed = new ArrayList<>(page.each("client_id"));
        assertThat(listed).hasSizeBetween(10, 199);
        listed.addAll(next.each("client_id"));
        assertThat(listed)
                .isEqualTo(copies.stream()
                        .sorted(Collections.reverseOrder())
                        .limit(listed.size())
                        .toList());
    }

    @Test
    void longBodiesThatWaitForTheDatabaseHoldUpNoRevocation() throws SQLException {
        String path =
                "/users/" + large.manage().get("/users?limit=1").each("id").get(0);
        Map<String, Object> tree = Map.of("a", Collections.nCopies(8000, Map.of("", Map.of())));
        try (Connection lock = database.connect()) {
            lock.setAutoCommit(false);
            lock.createStatement().execute("SELECT 1 FROM users WHERE app_id = '" + large.id() + "' FOR UPDATE");

            Flood changes = Flood.of(140, i -> large.manage().patch(path, "public_metadata", tree));

            await().atMost(Duration.ofSeconds(60)).until(() -> database.count("pg_locks WHERE NOT granted") >= 8);
            large.http()
                    .basic(large.clientId(), large.clientSecret())
                    .form("/oauth2/revoke", "token", "x".repeat(9000))
                    .expect(200);
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> !changes.answeredSoFar().isEmpty());
            lock.rollback();
            assertThat(changes.finish()).extracting(Answer::status).containsOnly(400, 503);
        }
    }

    private static TestApp appWithLargeUsers(int count) {
        TestApp app = Tenant.signUp(server.url(), mailbox).createApp();
        app.importText(addresses(count));
        database.column(
                "UPDATE users SET public_metadata = ?, private_metadata = ? WHERE app_id = ?",
                METADATA,
                METADATA,
                app.id());
        return app;
    }

    private static String addresses(int count) {
        return IntStream.range(0, count).mapToObj(i -> "u" + i + "@example.com").collect(joining("\n", "email\n", ""));
    }

    private static List<String> longUris() {
        return IntStream.range(0, 32)
                .mapToObj(i -> "https://client.example/" + i + "x".repeat(1950))
                .toList();
    }

    private void stall(TestApp app, String path) throws IOException {
        Socket socket = new Socket();
        stalled.add(socket);
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(90_000);
        socket.connect(new InetSocketAddress("127.0.0.1", server.port()));
        SocketServer.write(
                socket,
                "GET /v1/apps/" + app.id() + path + " HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
                        + app.tenant().owner().accessToken() + "\r\n\r\n");
    }
}
