package dev.latchkey.signin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestClock;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.List;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;

@QuarkusTest
class MailTest extends ServerTest {
    @Test
    void mailQueuedWhileSmtpIsDownArrivesOnceItIsBack() {
        TestApp app = newApp();
        String email = newEmail();
        Answer step;
        mailbox().close();
        try {
            step = app.startSignUp(email, PASSWORD).expect(200);
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> database().count("outbox WHERE app_id = ? AND attempts >= 2", app.id()) == 1);
        } finally {
            mailbox().start();
        }

        app.verify(step, mailbox().next(email).code()).expectStep("complete");
        awaitOutbox(app);
        assertThat(mailbox().all(email)).hasSize(1);
    }

    @Test
    void mailThatNeverLeavesIsGivenUpWithAnEvent() {
        TestApp app = newApp();
        mailbox().close();
        try {
            app.startSignUp(newEmail(), PASSWORD).expect(200);
            TestClock.advance(Duration.ofDays(3).plusMinutes(1));
            awaitOutbox(app);
        } finally {
            mailbox().start();
        }
        Answer failed = app.manageLater().get("/events?type=mail.failed");
        assertThat(failed.each("type")).hasSize(1);
        assertThat(failed.text("data.0.data.reason")).isEqualTo("timed_out");
        assertThat(failed.text("data.0.data.detail")).contains("Connection refused");
    }

    @Test
    void anAppsNameStaysTextInMailAndPages() {
        String name = "Café <img src=x onerror=alert(1)> {1} $0 & \"Co\"";
        TestApp app = newApp("name", name);
        String email = newEmail();
        app.startSignUp(email, PASSWORD);
        Mailbox.Letter mail = mailbox().next(email);

        assertThat(mail.subject()).endsWith(name);
        assertThat(mail.text()).contains(name);
        for (String html : List.of(mail.html(), app.http().get(mail.link()).body())) {
            assertThat(Jsoup.parse(html).select("img")).isEmpty();
            assertThat(Jsoup.parse(html).text()).contains(name);
        }
        app.manage().patch("", "name", "Acme\r\nBcc: x@example.com").expectInvalid("name", "line breaks");
    }

    @Test
    void linksFollowThePublicUrlAndNotTheRequest() {
        TestApp app = newApp();
        String email = app.signUp().email();
        app.api()
                .with("Host", "evil.example")
                .with("X-Forwarded-Host", "evil.example")
                .post("/password/forgot", "email", email)
                .expect(202);
        assertThat(mailbox().next(email).link()).startsWith(app.issuer() + "/");
    }
}
