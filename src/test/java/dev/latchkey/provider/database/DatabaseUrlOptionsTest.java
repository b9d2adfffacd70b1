package dev.latchkey.provider.database;

import static dev.latchkey.support.SystemServers.portOf;
import static dev.latchkey.support.SystemServers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latchkey.config.DatabaseAccess;
import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.model.Futures;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.OpenSsl;
import dev.latchkey.support.Ports;
import dev.latchkey.support.SystemServers;
import dev.latchkey.support.TcpProxy;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Tuple;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each driver by itself, since in a node the one that comes first would hide what the other lets through. */
@FullTier
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DatabaseUrlOptionsTest {
    private static final String REFUSED = "refused";
    private static final String ENCRYPTION =
            "SELECT coalesce(version, 'clear') FROM pg_stat_ssl WHERE pid = pg_backend_pid()";

    private final Vertx vertx = Vertx.vertx();
    private SystemServers servers;
    private Path folder;
    private String secured;
    private String plain;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        servers = new SystemServers();
        OpenSsl.certificate(folder, "other");
        secured = servers.postgres(OpenSsl.certificate(folder, "server"));
        plain = servers.postgres(null);
        for (String user : new String[] {"trusted", "cleartext", "server"}) {
            sql(secured, "CREATE USER " + user + " PASSWORD 'latchkey'");
        }
        servers.admit(
                secured,
                "host all trusted all trust",
                "host all cleartext all password",
                "hostssl all server all cert");
    }

    @AfterAll
    void stop() {
        vertx.close();
        servers.close();
    }

    private static String byJdbc(DatabaseUrl url, String query) {
        try (Jdbc jdbc = Jdbc.connect(url)) {
            return Jdbc.value(jdbc.connection(), query);
        } catch (SQLException e) {
            return REFUSED;
        }
    }

    private String byReactiveDriver(DatabaseUrl url, String query) {
        var access = new DatabaseAccess(
                new InetSocketAddress(0), false, url.session().settings(), 100);
        SessionSettings settings = new SessionSettings(access);
        ConnectionPool pool =
                new ConnectionPool(vertx, new Connector(url, access, settings), settings, 1, (empty, cause) -> {});
        try {
            return Futures.await(pool.fill()
                            .compose(open -> pool.statementsOf(Owner.SERVER).execute(query, Tuple.tuple(), row -> row))
                            .toCompletionStage())
                    .iterator()
                    .next()
                    .getString(0);
        } catch (Connector.Unreachable e) {
            return REFUSED;
        } finally {
            pool.close();
        }
    }

    private void expectOfBoth(String text, String query, String result) {
        DatabaseUrl url = DatabaseUrl.parse(text.replace("~", folder + "/"));
        assertThat(byJdbc(url, query)).as("JDBC").isEqualTo(result);
        assertThat(byReactiveDriver(url, query)).as("the reactive driver").isEqualTo(result);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # options                                    | without TLS | with TLS | under another name
            sslmode=disable                              | clear   | clear   | clear
            sslmode=allow                                | clear   | clear   | clear
            sslmode=allow&sslrootcert=~server.crt        | clear   | clear   | clear
            sslmode=prefer                               | clear   | TLSv1.3 | TLSv1.3
            sslmode=prefer&sslrootcert=~server.crt       | refused | TLSv1.3 | TLSv1.3
            sslmode=prefer&sslrootcert=~other.crt        | refused | refused | refused
            sslmode=require                              | refused | TLSv1.3 | TLSv1.3
            ssl=true                                     | refused | TLSv1.3 | TLSv1.3
            sslmode=require&sslrootcert=~server.crt      | refused | TLSv1.3 | TLSv1.3
            sslmode=require&sslrootcert=~other.crt       | refused | refused | refused
            sslmode=verify-ca&sslrootcert=~server.crt    | refused | TLSv1.3 | TLSv1.3
            sslmode=verify-ca&sslrootcert=~other.crt     | refused | refused | refused
            sslmode=verify-full&sslrootcert=~server.crt  | refused | TLSv1.3 | refused
            sslmode=verify-full&sslrootcert=~other.crt   | refused | refused | refused
            sslmode=verify-full                          | refused | refused | refused
            sslrootcert=system                           | refused | refused | refused
            channel_binding=require                      | refused | TLSv1.3 | TLSv1.3
            """)
    void bothDriversEncryptAndVerifyAlike(String options, String withoutTls, String withTls, String underAnotherName) {
        expectOfBoth(plain + "?" + options, ENCRYPTION, withoutTls);
        expectOfBoth(secured + "?" + options, ENCRYPTION, withTls);
        expectOfBoth(secured.replace("localhost", "127.0.0.1") + "?" + options, ENCRYPTION, underAnotherName);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            user=trusted                                          | trusted
            user=trusted&channel_binding=require                  | refused
            user=cleartext                                        | cleartext
            user=cleartext&channel_binding=require                | refused
            password=wrong&channel_binding=require                | refused
            user=server&sslmode=require                           | refused
            user=server&sslmode=require&sslcert=~server.crt&sslkey=~server.key | server
            user=server&sslmode=require&sslcert=~other.crt&sslkey=~other.key   | refused
            """)
    void bothDriversLogInAlike(String options, String user) {
        expectOfBoth(secured + "?" + options, "SELECT current_user::text", user);
    }

    @Test
    void channelBindingIsNotGivenUpWhenAProxyThatEndsTlsOffersNone() throws IOException {
        Path certificate = folder.resolve("server.crt");
        String proxy = servers.pgBouncer(plain, certificate, "pool_mode = transaction");
        expectOfBoth(proxy + "?sslmode=require", "SELECT 'in'", "in");
        expectOfBoth(proxy + "?channel_binding=require", "SELECT 'in'", REFUSED);
    }

    @Test
    void aRootCertificateIsReadHoweverItWasSaved() throws IOException {
        String bundle = Files.readString(folder.resolve("other.crt")) + Files.readString(folder.resolve("server.crt"));
        String url = secured + "?sslmode=verify-full&sslrootcert=~saved.pem";
        for (String saved : List.of(
                "\uFEFF" + bundle.replace("\n", "\r\n"),
                bundle.indent(4),
                Files.readString(folder.resolve("other.key")) + bundle)) {
            Files.writeString(folder.resolve("saved.pem"), saved);
            expectOfBoth(url, ENCRYPTION, "TLSv1.3");
        }
        Files.writeString(folder.resolve("saved.pem"), bundle, StandardCharsets.UTF_16);
        assertThatThrownBy(() -> expectOfBoth(url, ENCRYPTION, REFUSED)).hasMessageContaining("is UTF-16");
    }

    @Test
    void anOlderProtocolIsRefusedOnRequest() throws IOException {
        String old = servers.postgres(folder.resolve("server.crt"));
        sql(old, "ALTER SYSTEM SET ssl_max_protocol_version = 'TLSv1.2'");
        SystemServers.reload(old);
        expectOfBoth(old + "?sslmode=require", ENCRYPTION, "TLSv1.2");
        expectOfBoth(old + "?sslmode=require&ssl_min_protocol_version=TLSv1.3", ENCRYPTION, REFUSED);
    }

    @Test
    void theFirstHostThatTakesWritesIsUsed() throws IOException {
        String standby = servers.standbyOf(plain);
        try (TcpProxy silent = new TcpProxy(portOf(plain))) {
            silent.hang();
            String others = "postgres://latchkey:latchkey@127.0.0.1:%d,127.0.0.1:%d,localhost:%d"
                    .formatted(Ports.free(), silent.port(), portOf(standby));
            String rest = "/postgres?connect_timeout=1&target_session_attrs=read-write";
            expectOfBoth(others + ",localhost:" + portOf(plain) + rest, "SHOW port", "" + portOf(plain));
            expectOfBoth(others + rest, "SHOW port", REFUSED);
        }
    }

    @Test
    void aDirectConnectionKeepsItsPreparedStatements() {
        assertThat(byReactiveDriver(DatabaseUrl.parse(plain), "SELECT count(*)::text FROM pg_prepared_statements"))
                .isEqualTo("1");
    }

    @Test
    void theSessionGetsItsNameAndSettings() {
        expectOfBoth(plain + "?application_name=shop", "SHOW application_name", "shop");
        DatabaseUrl url = DatabaseUrl.parse(plain + "?options=-c%20my.note%3Dit's\\%20a\\\\b");
        assertThat(byReactiveDriver(url, "SHOW my.note")).isEqualTo("it's a\\b");
    }
}
