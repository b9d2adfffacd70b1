package dev.latchkey.provider.mailer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.latchkey.config.Environment;
import dev.latchkey.config.MailSettings;
import dev.latchkey.config.Settings;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.user.Email;
import dev.latchkey.provider.mailer.MailFailure.Reason;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.ScriptedRelay;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.SocketServer;
import dev.latchkey.support.TlsIdentity;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SmtpSenderTest {
    private static final String URL = "smtp://me:hush-hüsh@localhost:PORT";
    private static final String LINK = "https://auth.example.com/confirm?token=tok.en";

    private final ScriptedRelay relay = new ScriptedRelay();

    @TempDir
    Path folder;

    @AfterEach
    void stop() throws IOException {
        relay.close();
    }

    private SmtpSender sender(String url, int port, String publicUrl) {
        MailSettings settings = Settings.from(new Environment(
                        Map.of(
                                "LATCHKEY_SMTP_URL",
                                url.replace("PORT", Integer.toString(port)),
                                "LATCHKEY_PUBLIC_URL",
                                publicUrl,
                                "LATCHKEY_MAIL_FROM",
                                "no-reply@example.com"),
                        folder))
                .mail();
        return new SmtpSender(settings.smtp(), settings);
    }

    private SmtpSender sender(String url) {
        return sender(url, relay.server().port(), "");
    }

    private static void send(SmtpSender sender, String to) {
        sender.send(
                MessageId.random(),
                new Mail(
                        MailKind.CONFIRM_EMAIL,
                        new Email(to),
                        "Hi",
                        "Grüße\n.\nend",
                        "<p>",
                        new OneTimeCode("123456"),
                        LINK,
                        null),
                Instant.now());
    }

    private static void send(SmtpSender sender) {
        send(sender, "ada@example.com");
    }

    private static MailFailure failureOf(SmtpSender sender) {
        return catchThrowableOfType(MailFailure.class, () -> send(sender));
    }

    private static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"GREETING", "EHLO", "AUTH", "MAIL", "RCPT", "DATA", "."})
    void eachClassOfReplyIsJudgedByItsStageAndQuoted(String stage) {
        SmtpSender sender = sender(URL);
        Map<String, Reason> permanent = Map.of("RCPT", Reason.RECIPIENT_REFUSED, ".", Reason.MESSAGE_REFUSED);
        Map.of(
                        "421 4.3.2 Closing",
                        stage.equals("GREETING") ? Reason.RELAY_UNREACHABLE : Reason.RELAY_REFUSED,
                        "451 4.3.0 Later",
                        Reason.RELAY_REFUSED,
                        "550 5.1.1 No such user",
                        permanent.getOrDefault(stage, Reason.RELAY_REFUSED),
                        "554 5.7.1 Denied",
                        stage.equals(".") ? Reason.MESSAGE_REFUSED : Reason.RELAY_REFUSED)
                .forEach((reply, reason) -> {
                    relay.follow(step -> step.stage().equals(stage)
                            ? reply
                            : step.stage().equals("RSET") ? ScriptedRelay.HANG : null);
                    MailFailure failure = failureOf(sender);

                    assertThat(failure.reason()).as(reply).isEqualTo(reason);
                    assertThat(failure.detail()).endsWith("the relay answered " + reply);
                });
        for (String noReply : List.of(ScriptedRelay.HANG_UP, "HTTP/1.1 400 Bad Request")) {
            relay.answer(stage, noReply);
            assertThat(failureOf(sender).reason())
                    .as(noReply)
                    .isEqualTo(stage.equals(".") ? Reason.UNACKNOWLEDGED : Reason.RELAY_UNREACHABLE);
        }

        assertThat(relay.received()).isEmpty();
        await().pollInSameThread().until(() -> relay.server().openConnections() == 0);
    }

    @Test
    void aConnectionServesAgainUntilTheRelayDropsItOrHasHadEnough() throws IOException {
        SmtpSender sender = sender(URL);
        send(sender);
        send(sender);
        assertThat(relay.server().connections()).isEqualTo(1);

        relay.server().dropConnections();
        send(sender);
        relay.follow(step -> step.connection() == 2 ? "421 4.7.0 Too many messages" : null);
        send(sender);

        assertThat(relay.received()).hasSize(4);
        assertThat(relay.server().connections()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({
        "XOAUTH2 LOGIN PLAIN, '', PLAIN",
        "XOAUTH2 LOGIN, '', LOGIN",
        "XOAUTH2 CRAM-MD5, '', CRAM-MD5",
        "PLAIN LOGIN, ?auth=login, LOGIN",
        "PLAIN XOAUTH2, ?auth=xoauth2, XOAUTH2"
    })
    void thePasswordIsSentAsAPassword(String offered, String option, String used) {
        relay.offer(offered);
        send(sender(URL + option));

        assertThat(relay.commands())
                .filteredOn(line -> line.startsWith("AUTH"))
                .singleElement()
                .asString()
                .startsWith("AUTH " + used);
        if (used.equals("PLAIN")) {
            assertThat(relay.commands()).contains("AUTH PLAIN " + base64("\0me\0hush-hüsh"));
        }
    }

    @Test
    void aRelayThatWantsATokenGetsNoPassword() {
        relay.offer("XOAUTH2");

        assertThat(failureOf(sender(URL)).detail()).contains("No authentication mechanisms");
        assertThat(relay.commands()).noneMatch(line -> line.startsWith("AUTH"));
    }

    @Test
    void aReplyIsQuotedWithoutSecretsOrAddresses() {
        relay.follow(step -> step.stage().equals("AUTH") ? "535 Bad: " + step.text() + " (hush-hüsh)" : null);
        assertThat(failureOf(sender(URL)).detail()).endsWith("535 Bad: AUTH PLAIN *** (***)");

        relay.answer(".", "554-5.7.1 To <ada@example.com>: " + LINK + "\r\n554 5.7.1 /confirm?token=tok and 123456");
        assertThat(failureOf(sender(URL)).detail())
                .endsWith("554 5.7.1 To <***@example.com>: *** /confirm?token=*** and ***");
    }

    @ParameterizedTest
    @CsvSource({
        "https://auth.example.org/id, '', auth.example.org, auth.example.org",
        "https://auth.example.org, ?ehlo=out.example.net, out.example.net, auth.example.org",
        "http://192.0.2.7:8080, '', [192.0.2.7], [192.0.2.7]",
        "http://[2001:db8::7], '', [IPv6:2001:db8::7], [IPv6:2001:db8::7]",
        "http://localhost:8080, '', [127.0.0.1], example.com",
        "http://[::1], '', [127.0.0.1], example.com",
        "http://latchkey, '', [127.0.0.1], example.com"
    })
    void theGreetingAndTheMessageIdNameThePublicHost(String publicUrl, String option, String ehlo, String domain) {
        send(sender(URL + option, relay.server().port(), publicUrl));

        assertThat(relay.commands()).startsWith("EHLO " + ehlo);
        assertThat(relay.received().get(0).header("Message-ID"))
                .startsWith("<msg_")
                .endsWith("@" + domain + ">");
    }

    @Test
    void smtpUtf8IsAskedForOnlyWhereAnAddressNeedsIt() {
        SmtpSender sender = sender(URL);
        send(sender, "ada@bücher.example");
        send(sender, "zoë@example.com");

        assertThat(relay.commands())
                .containsSequence("MAIL FROM:<no-reply@example.com>", "RCPT TO:<ada@xn--bcher-kva.example>")
                .containsSequence("MAIL FROM:<no-reply@example.com> SMTPUTF8", "RCPT TO:<zoë@example.com>");
        assertThat(relay.received().get(0).raw()).matches("\\p{ASCII}*");
        assertThat(relay.received().get(1).raw()).contains("To: zoë@example.com");
    }

    @Test
    void nothingIsSentInTheClearWhereTlsIsRequired() {
        assertThat(failureOf(sender(URL + "?sslmode=require")).detail()).contains("STARTTLS is required");
        assertThat(relay.commands()).isNotEmpty().allMatch(line -> line.startsWith("EHLO"));
    }

    @FullTier
    @ParameterizedTest
    @ValueSource(strings = {"smtp", "smtps"})
    void aCertificateMustLeadToTheRootAndNameTheHost(String scheme) {
        relay.withTls(TlsIdentity.create(folder, "relay"), scheme.equals("smtps"));
        TlsIdentity.create(folder, "other");
        String url = URL.replace("smtp", scheme);
        String byAddress = url.replace("localhost", "127.0.0.1");

        assertThat(List.of(
                        url + "?sslmode=require",
                        url + "?sslrootcert=system",
                        url + "?sslrootcert=other.crt",
                        url + "?sslrootcert=other.crt&sslmode=verify-ca",
                        byAddress + "?sslrootcert=relay.crt"))
                .allSatisfy(untrusted ->
                        assertThat(failureOf(sender(untrusted)).detail()).contains("certificate is not trusted"));
        assertThat(relay.commands()).noneMatch(line -> line.startsWith("AUTH"));

        send(sender(url + "?sslrootcert=relay.crt"));
        send(sender(byAddress + "?sslrootcert=relay.crt&sslmode=verify-ca"));
        assertThat(relay.received()).hasSize(2).allMatch(ScriptedRelay.Received::overTls);
    }

    /** MailIT has the hangs of a plain conversation. These run side by side, since each takes its real time. */
    @FullTier
    @Test
    void aHandshakeThatHangsAndAGreetingThatTricklesAreCutOff() throws IOException {
        relay.withTls(TlsIdentity.create(folder, "relay"), false).answer("HANDSHAKE", ScriptedRelay.HANG);
        try (SocketServer silent = new SocketServer(SocketServer::hang);
                SocketServer trickling = new SocketServer(socket -> {
                    while (true) {
                        SocketServer.write(socket, "220-wait\r\n");
                        Thread.sleep(500);
                    }
                })) {
            List<SmtpSender> senders = List.of(
                    sender(URL + "?sslrootcert=relay.crt"),
                    sender(URL.replace("smtp", "smtps"), silent.port(), ""),
                    sender(URL, trickling.port(), ""));

            assertThat(ServerTest.atOnce(3, i -> failureOf(senders.get(i)).detail()))
                    .containsExactly(
                            "at the TLS handshake the relay did not answer in time",
                            "at the TLS handshake the relay did not answer in time",
                            "at the greeting the relay did not answer in time");
            await().until(() -> silent.openConnections()
                            + trickling.openConnections()
                            + relay.server().openConnections()
                    == 0);
        }
    }
}
