package dev.latchkey.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latchkey.model.net.Urls;
import dev.latchkey.model.text.InvalidValue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerUrlsTest {
    private final List<String> warnings = new ArrayList<>();

    private DatabaseUrl database(String text) {
        return DatabaseUrl.parse(text, Path::of, warnings::add);
    }

    private RedisUrl redis(String text) {
        return RedisUrl.parse(text, Path::of, warnings::add);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgresql://postgres.ref:pw@pooler.supabase.test:6543/postgres?pgbouncer=true | postgres.ref pw pooler.supabase.test:6543 postgres prefer
            postgresql://owner:pw@ep-a-pooler.neon.test/neondb?sslmode=require&channel_binding=require | owner pw ep-a-pooler.neon.test:5432 neondb require
            postgres://me@srv:pw@srv.azure.test/d?sslmode=require         | me@srv pw srv.azure.test:5432 d require
            jdbc:postgresql://srv.azure.test:5432/d?user=me@srv&password=p@w&sslmode=require | me@srv p@w srv.azure.test:5432 d require
            jdbc:postgresql://rds.test/d?user=u&password=p&ssl=true       | u p rds.test:5432 d verify-full
            postgres://u:p@heroku.test/d?sslmode=no-verify                | u p heroku.test:5432 d require
            postgres://u:p@h/d?ssl=true                                   | u p h:5432 d require
            postgres://u:p@h/d?ssl=true&sslmode=prefer                    | u p h:5432 d require
            postgres://u:p@h/d?ssl                                        | u p h:5432 d require
            postgres://u:p@h/d?ssl&user=me@srv                            | me@srv p h:5432 d require
            postgres://u:p@h/d?ssl=on&pgbouncer=yes&connect_timeout=10s   | u p h:5432 d require
            postgres://u:p@h/d?ssl=false                                  | u p h:5432 d disable
            postgres://u:p@h/d?requiressl=1                               | u p h:5432 d require
            postgres://u:p@h/d?channel_binding=require                    | u p h:5432 d require
            postgres://u:p@h/d?sslMode=VERIFY-FULL                        | u p h:5432 d verify-full
            postgres://u:p@h/d?sslrootcert=system                         | u p h:5432 d verify-full
            postgres://u:p@h/d?sslmode=require&sslaccept=strict           | u p h:5432 d verify-full
            postgres://u:p@a:1,[::1],my_db:3/d?target_session_attrs=read-write | u p a:1,[::1]:5432,my_db:3 d prefer
            postgres://?host=a,::1&port=6432&dbname=d&user=u&password=p   | u p a:6432,[::1]:6432 d prefer
            postgres://x:y@z:7/e?host=h&user=u&password=p%26&gssencmode=disable | u p& h:7 e prefer
            """)
    void databaseUrlsAreReadAsTheirWritersMeanThem(String text, String meaning) {
        DatabaseUrl url = database(text);
        ServerUrl login = url.server();
        assertThat(String.join(
                        " ",
                        login.user(),
                        login.password(),
                        url.toString(),
                        login.path(),
                        url.tls().mode().wireName()))
                .isEqualTo(meaning);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            options=-csearch_path%3Dauth                  | auth
            options=-c%20search_path=Auth,public          | auth/public
            options=-c+search_path%3Dauth+-c+jit%3Doff    | auth
            options=--search-path=%22My\\%20App%22        | My App
            search_path=%22$user%22,%20auth               | $user/auth
            currentSchema=auth&schema=auth                | auth
            schema=Auth                                   | Auth
            """)
    void aSchemaIsNamedInAnyClientsWords(String query, String path) {
        assertThat(database("postgres://u:p@h/d?" + query).session().schemas()).containsExactly(path.split("/"));
        assertThat(warnings).isEmpty();
    }

    @Test
    void optionsArePartedIntoSettingsAndWhatAProxyReads() {
        assertThat(database("postgres://u:p@h/d?options=endpoint%3Dep-a%20-c%20lock_timeout%3D5s&ApplicationName=shop")
                        .session())
                .isEqualTo(new SessionOptions(List.of(), Map.of("lock_timeout", "5s"), "endpoint=ep-a", "shop"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rediss://default:pw@eu1.upstash.test:6379           | rediss://default:pw@eu1.upstash.test:6379 verify-full
            rediss://:pw@heroku.test:7?ssl_cert_reqs=none       | rediss://:pw@heroku.test:7 require
            rediss://:a+b/c=@azure.test:6380/0                  | rediss://:a%2Bb%2Fc%3D@azure.test:6380/0 verify-full
            rediss://h?sslmode=require                          | rediss://h:6379 verify-full
            rediss://h?sslmode=require&ssl_cert_reqs=required   | rediss://h:6379 verify-full
            rediss://h?sslmode=verify-ca                        | rediss://h:6379 verify-full
            rediss://h?sslmode=no-verify                        | rediss://h:6379 require
            redis://h?tls                                       | rediss://h:6379 verify-full
            redis://secret@my_redis                             | redis://:secret@my_redis:6379 disable
            redis://app:@h                                      | redis://app:nopass@h:6379 disable
            valkey://[::1]/2                                    | redis://[::1]:6379/2 disable
            VALKEYS://h                                         | rediss://h:6379 verify-full
            redis://h?ssl=true&db=3&username=u&password=p@w     | rediss://u:p%40w@h:6379/3 verify-full
            valkey+sentinel://:p,w@a, b:1?master=m              | redis://:p%2Cw@a:26379,redis://:p%2Cw@b:1 disable
            """)
    void redisUrlsAreReadAsTheirWritersMeanThem(String text, String meaning) {
        RedisUrl url = redis(text);
        assertThat(url.withLogins() + " " + url.tls().mode().wireName()).isEqualTo(meaning);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://u:p@h/d?keepalives_idle=30             | keepalives_idle
            postgres://u:p@h/d?supa=base-pooler.x             | supa
            postgres://u:p@h/d?target_session_attrs=standby   | target_session_attrs
            postgres://u:p@h/d?sslnegotiation=direct          | sslnegotiation
            postgres://u:p@h/d?connect_timeout=0              | connect_timeout
            postgres://u:p@h/d?channel_binding=disable        | channel_binding
            postgres://u:p@h/d?options=-cDateStyle=German     | datestyle
            postgres://u:p@h/d?sslmode=verify-ca              | name is checked as well
            postgres://u:p@h/d?sslmode=require&ssl=false      | ssl=false
            postgres://u:p@h/d?sslcert=ca.pem                 | sslcert without sslkey
            postgres://u:p@h/d?connect_timeout=soon           | connect_timeout
            postgres://u:p@h/d?sslrootcert                    | sslrootcert without a value
            rediss://h?sslmode=prefer                         | sslmode=prefer
            redis://h?ssl_cert_reqs=required                  | ssl_cert_reqs
            redis://h?family=6                                | family
            redis://h?master=m                                | master
            """)
    void whatHasNoEffectGetsAWarning(String text, String option) {
        assertThat(text.startsWith("redis") ? redis(text) : database(text)).isNotNull();
        assertThat(warnings).singleElement().asString().contains(option);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://u:hush@h/d?sslrootcert=system&sslmode=require      | sslmode=verify-full
            postgres://u:hush@h/d?sslrootcert=system&sslmode=verify-ca    | sslmode=verify-full
            postgres://u:hush@h/d?sslmode=disable&channel_binding=require | switch TLS off
            postgres://u:hush@h/d?sslmode=disable&ssl=true                | switch TLS off
            postgres://u:hush@h/d?channel_binding=yes                     | channel_binding
            postgres://u:hush@h/d?sslcrl=revoked.pem                      | sslcrl
            postgres://u:hush@h/d?sslpassword=hush                        | sslpassword
            postgres://u:hush@h/d?require_auth=scram-sha-256              | require_auth
            postgres://u:hush@h/d?gssencmode=require                      | gssencmode
            postgres://u:hush@h/d?hostaddr=127.0.0.1                      | hostaddr
            postgres://u:hush@h/d?sslaccept=strict&sslcert=missing.pem    | missing.pem
            postgres://u:hush@h/d?host=/run/postgresql                    | Unix socket
            postgres://u:hush@a,b/d?port=1,2,3                            | one for each host
            postgres://u:hush@my_db/d?sslmode=verify-full                 | underscore
            postgres://u:hush@h/d?schema=a&search_path=b                  | one schema
            postgres://u:hush@h/d?options=-B%2010                         | -c name=value
            redis://:hush@h?sslmode=require                               | rediss
            rediss://:hush@h?sslmode=disable                              | switch TLS off
            redis://:hush@h?ssl=true&tls=false                            | switch TLS off
            rediss://:hush@h?sslmode=no-verify&ssl_cert_reqs=required     | must not both
            rediss://:hush@h?sslmode=verify-full&ssl_cert_reqs=none       | must not both
            rediss://:hush@h?sslrootcert=system&ssl_cert_reqs=none        | must not both
            rediss://:hush@h?ssl=false                                    | switch TLS off
            redis+sentinel://h?sentinel_password=hush                     | sentinel_password
            redis://:hush@                                                | must look like
            """)
    void whatCannotBeHonouredIsRefusedByName(String text, String cause) {
        assertThatThrownBy(() -> assertThat(text.startsWith("redis") ? redis(text) : database(text))
                        .isNull())
                .isInstanceOfSatisfying(
                        InvalidValue.class,
                        invalid -> assertThat(invalid.reason()).contains(cause).doesNotContain("hush"));
    }

    @Test
    void anyPasswordMayBePastedOrEncodedBeforeOrAfterTheHost() {
        String letters = "ab1@:/?#&=+,[]$ é";
        Random random = new Random(12);
        for (int i = 0; i < 3000; i++) {
            String password = random.ints(1 + random.nextInt(10), 0, letters.length())
                    .mapToObj(index -> letters.substring(index, index + 1))
                    .collect(Collectors.joining());
            assertThat(List.of(
                            database("postgres://u:" + password + "@h/d?sslmode=require")
                                    .server(),
                            database("postgres://h/d?user=u&password=" + Urls.encode(password))
                                    .server(),
                            redis("redis://:" + password + "@h").servers().get(0),
                            redis("redis://" + Urls.encode(password) + "@h")
                                    .servers()
                                    .get(0)))
                    .extracting(ServerUrl::password)
                    .containsOnly(password);
        }
    }
}
