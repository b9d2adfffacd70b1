package dev.latchkey.provider.mailer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.config.Sender;
import dev.latchkey.model.user.Email;
import dev.latchkey.support.Samples;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeUtility;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HeaderTextTest {
    private static final List<String> TEXTS = Stream.concat(
                    Stream.of(
                            "=?utf-8?q?x=0D=0A?=",
                            "a =?x?b?eA==?= b",
                            "Acme, Inc.",
                            "The \"Best\" \\ Shop (EU): <all>; @home",
                            "Zoë, 株式会社 " + "🔑".repeat(40),
                            "a\r\nBcc: b@example.com",
                            "x".repeat(1200)),
                    Samples.texts(7, 1000))
            .filter(text -> !text.isBlank() && UTF_8.newEncoder().canEncode(text))
            .toList();

    @Test
    void aSubjectReadsAsItWasGiven() throws Exception {
        for (String text : TEXTS) {
            String header = HeaderText.ASCII.subject(text);

            assertThat(header.split("\r\n ")).allMatch(line -> line.matches("[ -~]{1,900}"));
            assertThat(MimeUtility.decodeText(MimeUtility.unfold(header))).isEqualTo(text);
            assertThat(MimeUtility.decodeText(HeaderText.UTF8.subject(text))).isEqualTo(text);
        }
    }

    @Test
    void aSenderIsOneAddressWithItsName() throws Exception {
        for (String name : TEXTS) {
            InternetAddress[] parsed = InternetAddress.parse(HeaderText.ASCII.from(new Sender(name, "a@example.com")));

            assertThat(parsed).as(name).hasSize(1);
            assertThat(parsed[0].getAddress()).isEqualTo("a@example.com");
            assertThat(parsed[0].getPersonal()).isEqualTo(name);
        }
    }

    @Test
    void aRecipientHoldsNoEncodedWord() {
        assertThat(HeaderText.ASCII.to(new Email("=?utf-8?q?a=40b?=@bücher.example")))
                .isEqualTo("\"=\\?utf-8\\?q\\?a=40b\\?=\"@xn--bcher-kva.example");
    }
}
