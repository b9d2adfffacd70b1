package dev.latchkey.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latchkey.model.id.AppId;
import dev.latchkey.support.Samples;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @TempDir
    Path folder;

    private Settings settings(String name, String value) {
        return Settings.from(new Environment(Map.of("LATCHKEY_" + name, value), folder));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "PORT|eighty",
                "PORT|70000",
                "PUBLIC_URL|auth.example.com",
                "PUBLIC_URL|https://a.example/?x",
                "DATABASE_URL|mysql://u:hush@h/d",
                "DATABASE_URL|postgres://u:hush@h",
                "DATABASE_URL|postgres://u:hush@h/d?sslmode=always",
                "REDIS_URL|redis://:hush@h/x",
                "REDIS_URL|redis://:hush@one,two",
                "REDIS_URL|redis+cluster://:hush@h/3",
                "REDIS_URL|rediss://:hush@h?sslrootcert=missing.pem",
                "ROLES|api,cook",
                "METRICS_PORT|0",
                "TLS_CERT|missing.pem",
                "EVENT_RETENTION_DAYS|-1",
                "SMTP_URL|mail.example.com",
                "MAIL_FROM|nobody",
                "OUTBOUND_PROXY|https://u:hush@proxy",
                "OUTBOUND_PROXY|http://u:hush@proxy?insecure=1",
                "OUTBOUND_PROXY|http://u:hush@proxy?no_proxy=example.com",
                "KEK_APPS|hush",
                "KEK_OLD|hush",
                "PASSWORD_HASH|m=19456",
                "PASSWORD_HASH|m=1,t=1,p=1",
                "RATE_LIMIT_SCALE|0",
                "TRUSTED_PROXIES|10.0.0.0/33",
                "TRUSTED_PROXIES|10",
                "PLATFORM_SIGN_UP|invite_only",
                "BOOTSTRAP_EMAIL|root",
                "LOG_FORMAT|xml"
            })
    void aBadSettingIsNamedInOneSentenceWithoutItsSecret(String name, String value) {
        assertThatThrownBy(() -> settings(name, value))
                .isInstanceOf(StartFailure.class)
                .message()
                .startsWith("LATCHKEY_" + name + " must")
                .endsWith(".")
                .hasLineCount(1)
                .doesNotContain("hush");
    }

    @Test
    void anExternalDatabaseNeedsKeks() {
        assertThatThrownBy(() -> settings("DATABASE_URL", "postgres://u:p@h/d"))
                .hasMessageContaining("LATCHKEY_KEK_ACCOUNTS is required");
    }

    @Test
    void passwordsInUrlsMayBeEncodedOrPasted() {
        assertThat(DatabaseUrl.parse("postgresql://u:p%40ss+1@db_1/d").server().password())
                .isEqualTo("p@ss+1");
        assertThat(DatabaseUrl.parse("postgres://u:p@s/s#100%@[::1]:6432/d").server())
                .extracting(ServerUrl::password, ServerUrl::hostName, ServerUrl::port)
                .containsExactly("p@s/s#100%", "::1", 6432);
        Samples.texts(3, 2000)
                .filter(text -> !text.isEmpty() && UTF_8.newEncoder().canEncode(text))
                .forEach(password -> assertThat(DatabaseUrl.parse(ServerUrl.loopback("postgres", "u", password, 1, "d")
                                        .withLogin())
                                .server()
                                .password())
                        .isEqualTo(password));
    }

    @Test
    void theEnvironmentWinsOverTheFile() throws IOException {
        Files.writeString(
                folder.resolve(".env"),
                "LATCHKEY_PORT=1\nLATCHKEY_PUBLIC_URL=HTTPS://Auth.Example.com:443/\nLATCHKEY_PROT=3\n");
        Environment environment = new Environment(Map.of("LATCHKEY_PORT", "2"), folder);
        Settings settings = Settings.from(environment);

        assertThat(settings.port()).isEqualTo(2);
        assertThat(settings.publicUrl().issuer(AppId.PLATFORM)).isEqualTo("https://auth.example.com/apps/platform");
        assertThat(environment.unknownNames()).containsExactly("LATCHKEY_PROT");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void anEnvFileReadsTheSameHoweverItWasSaved(String charset) {
        for (String mark : List.of("", "\uFEFF")) {
            byte[] file = (mark + "export A = é#1  # note\r\n\r\n# B=0\rB=\"two # words\"\nC='C:\\users'\nD=")
                    .getBytes(Charset.forName(charset));
            assertThat(EnvFile.parse(file, ".env"))
                    .isEqualTo(Map.of("A", "é#1", "B", "two # words", "C", "C:\\users", "D", ""));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"PORT: 80", "A=\"open", "A=café"})
    void aLineThatCannotBeReadIsNamed(String line) {
        assertThatThrownBy(() -> EnvFile.parse(("# café\n" + line).getBytes(StandardCharsets.ISO_8859_1), ".env"))
                .hasMessageStartingWith("Line 2 of .env");
    }

    @ParameterizedTest
    @ValueSource(strings = {".env.example", "docs/configuration.md"})
    void everySettingIsDocumented(String file) throws IOException {
        Environment environment = new Environment(Map.of(), folder);
        Settings.from(environment);
        assertThat(Files.readString(Path.of(file)))
                .contains(environment.knownNames().stream()
                        .map(name ->
                                name.replaceFirst("LATCHKEY_SOCIAL_[A-Z]+(_CLIENT_ID|_CLIENT_SECRET|_BASE_URL)", "$1"))
                        .toList());
    }
}
