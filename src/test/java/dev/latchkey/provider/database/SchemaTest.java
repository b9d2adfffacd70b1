package dev.latchkey.provider.database;

import static dev.latchkey.support.SystemServers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latchkey.config.DatabaseAccess;
import dev.latchkey.config.DatabaseUrl;
import dev.latchkey.config.Kek;
import dev.latchkey.config.Keks;
import dev.latchkey.config.StartFailure;
import dev.latchkey.model.token.KekPurpose;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SystemServers;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Where a start puts the tables and finds them again. */
@FullTier
class SchemaTest {
    private static SystemServers servers;
    private static String postgres;

    private final Keks keks = newKeks();
    private String database;
    private String asGuest;

    @BeforeAll
    static void start() throws IOException {
        servers = new SystemServers();
        postgres = servers.postgres(null);
        sql(postgres, "CREATE USER guest PASSWORD 'guest' CONNECTION LIMIT 15");
    }

    @AfterAll
    static void stop() {
        servers.close();
    }

    @BeforeEach
    void createDatabase() {
        String name = "d" + UUID.randomUUID().toString().substring(0, 8);
        sql(postgres, "CREATE DATABASE " + name);
        database = postgres.replaceFirst("postgres$", name);
        asGuest = database.replace("latchkey:latchkey", "guest:guest");
    }

    private static Keks newKeks() {
        return new Keks(
                Arrays.stream(KekPurpose.values())
                        .collect(Collectors.toMap(purpose -> purpose, purpose -> Kek.generate())),
                List.of());
    }

    private DatabaseAccess prepare(String url) {
        return Migrations.prepare(DatabaseUrl.parse(url), keks);
    }

    private List<String> schemasWith(String table) {
        return sql(database, "SELECT schemaname FROM pg_tables WHERE tablename = '" + table + "'")
                .lines()
                .sorted()
                .toList();
    }

    private void expectRefusal(String url, String cause) {
        assertThatThrownBy(() -> prepare(url))
                .isInstanceOf(StartFailure.class)
                .message()
                .contains(cause)
                .hasLineCount(1);
    }

    @Test
    void eachNamedSchemaIsMadeAndKeptApartAlsoByNodesThatStartTogether() {
        assertThat(prepare(database + "?schema=public").settings()).isEmpty();
        assertThat(ServerTest.atOnce(
                        3, i -> prepare(database + "?schema=My-App").settings().get("search_path")))
                .containsOnly("\"My-App\"");
        assertThat(schemasWith("data_keys")).containsExactly("My-App", "public");
    }

    @Test
    void theFirstReleasesTablesAreFoundWhereItPutThemWhateverTheUrlNames() {
        sql(database, "CREATE SCHEMA auth");
        Flyway.configure()
                .dataSource(
                        database.replace("postgres://latchkey:latchkey@", "jdbc:postgresql://"), "latchkey", "latchkey")
                .target("7")
                .load()
                .migrate();
        for (String options : List.of("?options=-csearch_path%3Dauth", "?schema=auth", "?currentSchema=missing")) {
            assertThat(prepare(database + options).settings()).isEmpty();
        }
        assertThat(schemasWith("nodes")).containsExactly("public");
        assertThatThrownBy(() -> Migrations.prepare(DatabaseUrl.parse(database + "?schema=auth"), newKeks()))
                .hasMessageContaining("is not the key");
    }

    @Test
    void anotherProgramsTablesAreLeftAlone() {
        sql(database, "CREATE TABLE users ()", "CREATE SCHEMA shop", "CREATE TABLE shop.flyway_schema_history ()");
        expectRefusal(database + "?schema=public", "The schema public already has the table users of another program");
        expectRefusal(database + "?schema=shop", "already has the table flyway_schema_history");
        assertThat(schemasWith("flyway_schema_history")).containsExactly("shop");

        prepare(database);
        Migrations.prepareExisting(DatabaseUrl.parse(database), keks);
        assertThat(schemasWith("users")).containsExactly("latchkey", "public");
    }

    @Test
    void aUserWithFewRightsIsToldWhatIsMissingOrUsesWhatItHas() {
        expectRefusal(asGuest, "may not create tables in the schema public");
        expectRefusal(asGuest + "?schema=auth", "may not create the schema auth");
        expectRefusal(asGuest + "?options=-crole=latchkey", "permission denied to set role");

        sql(database, "GRANT CREATE ON SCHEMA public TO guest", "CREATE TABLE orders ()");
        DatabaseAccess access = prepare(asGuest);
        assertThat(schemasWith("users")).containsExactly("public");
        assertThat(access.pooled()).isFalse();
        assertThat(Pools.size(null, access)).isEqualTo(11);
    }

    @Test
    void aSettingThatTheServerRefusesIsLeftOut() {
        assertThat(prepare(database + "?options=-cno_such_setting=1%20-cjit=off%20-clock_timeout=soon")
                        .settings())
                .containsOnlyKeys("jit");
    }
}
