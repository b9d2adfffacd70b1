package dev.latchkey.provider.mailer;

import dev.latchkey.config.Settings;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.Mail;
import io.quarkus.mailer.reactive.ReactiveMailer;
import io.vertx.ext.mail.SMTPException;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletionException;

/** Hands a mail to the SMTP server, or to the mail folder if there is none. */
@Singleton
public class MailTransport {
    public static final Duration TIMEOUT = Duration.ofSeconds(20);

    private final Instance<ReactiveMailer> mailer;
    private final MailFolder folder;
    private final Settings settings;

    MailTransport(Instance<ReactiveMailer> mailer, MailFolder folder, Settings settings) {
        this.mailer = mailer;
        this.folder = folder;
        this.settings = settings;
    }

    /** False if the server will never take mail for this recipient. Any other failure is thrown, and may pass. */
    public boolean deliver(MessageId id, Mail mail) {
        if (settings.mail().smtp() == null) {
            folder.save(id, mail);
            return true;
        }
        io.quarkus.mailer.Mail message = io.quarkus.mailer.Mail.withText(
                        mail.to().forDelivery(), mail.subject(), mail.text())
                .setHtml(mail.html())
                .setFrom(settings.mail().from())
                // RFC 3834 section 5: keeps out-of-office replies away.
                .addHeader("Auto-Submitted", "auto-generated");
        try {
            mailer.get().send(message).await().atMost(TIMEOUT);
            return true;
        } catch (CompletionException e) {
            if (e.getCause() instanceof SMTPException refusal && isUnknownRecipient(refusal)) {
                return false;
            }
            throw e;
        }
    }

    /** A refused login or relay is also a 5xx, but the operator can mend that, and the mail should wait for it. */
    private static boolean isUnknownRecipient(SMTPException e) {
        return e.isPermanent()
                && String.valueOf(e.getMessage()).contains("recipient address not accepted")
                && !e.getReplyMessage().contains("5.7.");
    }
}
