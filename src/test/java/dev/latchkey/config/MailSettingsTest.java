package dev.latchkey.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MailSettingsTest {
    @TempDir
    Path folder;

    private Environment environment;

    private MailSettings settings(String name, String value) {
        environment = new Environment(Map.of("LATCHKEY_" + name, value), folder);
        return Settings.from(environment).mail();
    }

    @ParameterizedTest
    @CsvSource({
        "smtp://u:p@relay.example, STARTTLS",
        "smtp://u:p@relay.example?sslmode=prefer, STARTTLS",
        "smtp://u:p@relay.example?secure=false&tls.rejectUnauthorized=true&verify_peer=1, STARTTLS",
        "smtp://relay.example, STARTTLS_IF_OFFERED",
        "smtp://relay.example?requireTLS=true, STARTTLS",
        "smtp://relay.example?starttls=required, STARTTLS",
        "smtp://relay.example?tls=True, STARTTLS",
        "smtp://relay.example:465?secure=true, IMPLICIT",
        "smtp://relay.example?starttls, STARTTLS",
        "smtp://localhost?ssl, STARTTLS",
        "smtp://u:p@relay.example?ignore_tls=, STARTTLS",
        "smtp://relay.example:465, IMPLICIT",
        "smtp://relay.example:465?starttls=false, IMPLICIT",
        "smtp://u:p@relay.example:465?secure=false, STARTTLS",
        "smtp://relay.example:465?sslmode=disable, NONE",
        "smtps://relay.example?starttls=false, IMPLICIT",
        "smtp://u:p@localhost, NONE",
        "smtp://localhost?sslmode=prefer, STARTTLS_IF_OFFERED",
        "smtp://localhost?sslrootcert=system, STARTTLS",
        "smtp://u:p@relay.example?sslmode=disable, NONE",
        "smtp://relay.example?starttls=false, NONE",
        "smtp://relay.example?disable_starttls=true, NONE"
    })
    void theUrlSaysHowTlsIsUsed(String url, SmtpRelay.Tls tls) {
        assertThat(settings("SMTP_URL", url).smtp().tls()).isEqualTo(tls);
        assertThat(environment.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "smtp://h?skip_ssl_verify=true, skip_ssl_verify",
        "smtp://h?tls.rejectUnauthorized=false, tls.rejectUnauthorized",
        "smtp://h?sslcert=me.pem, sslcert",
        "smtp://h?sslmode=allow, sslmode",
        "smtp://h?sslrootcert=missing.pem, missing.pem",
        "smtps://h?sslmode=disable, switch it off",
        "smtp://h?ignoreTLS=true&requireTLS=true, switch it off",
        "smtp://h?auth=gssapi, auth",
        "smtp://h?user=me&pass=hush, login",
        "smtp://h?ehlo=a%0D%0AQUIT, ehlo"
    })
    void anOptionThatCannotBeHonouredSafelyStopsTheStart(String url, String cause) {
        assertThatThrownBy(() -> settings("SMTP_URL", url))
                .isInstanceOf(StartFailure.class)
                .message()
                .startsWith("LATCHKEY_SMTP_URL must")
                .contains(cause)
                .doesNotContain("hush");
    }

    @ParameterizedTest
    @CsvSource({
        "smtp://h?tls=false, STARTTLS is still used",
        "smtp://u:p@h?ssl=false, STARTTLS is still used",
        "smtps://h?ssl=false, always uses TLS",
        "smtps://h?ignore_tls=true, ignore_tls",
        "smtp://:hush@h, a password without a user",
        "smtp://h?sslmode, sslmode without a value"
    })
    void whatIsNotDoneAsWrittenGetsOneWarning(String url, String words) {
        assertThat(settings("SMTP_URL", url).smtp().tls()).isNotEqualTo(SmtpRelay.Tls.NONE);
        assertThat(environment.warnings())
                .singleElement()
                .asString()
                .contains(words)
                .doesNotContain("hush");
    }

    @Test
    void aHarmlessOptionGetsAWarning() {
        settings("SMTP_URL", "smtp://h/inbox?pool=true");

        assertThat(environment.warnings())
                .containsExactly(
                        "LATCHKEY_SMTP_URL has a path, which has no effect here.",
                        "LATCHKEY_SMTP_URL has pool, which has no effect here.");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a@example.com|''|a@example.com",
                "<a@example.com>|''|a@example.com",
                "Acme, Inc. <a@example.com>|Acme, Inc.|a@example.com",
                "\"Acme, \\\"Inc.\\\"\" <a@example.com>|Acme, \"Inc.\"|a@example.com",
                "\"A\" and \"B\"<a@example.com>|\"A\" and \"B\"|a@example.com",
                "Team @ Zoë <a@bücher.example>|Team @ Zoë|a@xn--bcher-kva.example",
                "=?UTF-8?Q?Zo=C3=AB?= <a@example.com>|Zoë|a@example.com"
            })
    void aSenderIsTakenAsItIsMeant(String typed, String name, String address) {
        assertThat(settings("MAIL_FROM", typed).from()).isEqualTo(new Sender(name, address));
    }

    @Test
    void thereIsOneSenderAndItsDefaultIsAValidAddress() {
        assertThatThrownBy(() -> settings("MAIL_FROM", "A <a@example.com>, B <b@example.com>"))
                .hasMessageContaining("one address");
        assertThat(settings("PUBLIC_URL", "http://192.0.2.7").from().address()).isEqualTo("no-reply@[192.0.2.7]");
    }
}
