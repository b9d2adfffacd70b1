package dev.latchkey.provider.mailer;

import dev.latchkey.config.MailSettings;
import dev.latchkey.config.Settings;
import dev.latchkey.config.SmtpRelay;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.Mail;
import jakarta.inject.Singleton;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Hands a mail to the SMTP server, or to the mail folder if there is none. */
@Singleton
public class MailTransport {
    private final MailFolder folder;
    private final MailSettings settings;
    private final Clock clock;
    private @Nullable SmtpSender sender;

    MailTransport(MailFolder folder, Settings settings, Clock clock) {
        this.folder = folder;
        this.settings = settings.mail();
        this.clock = clock;
    }

    /** Throws a {@link MailFailure} if the server does not take it. */
    public void deliver(MessageId id, Mail mail) {
        SmtpRelay relay = settings.smtp();
        if (relay == null) {
            folder.save(id, mail);
        } else {
            sender(relay).send(id, mail, clock.instant());
        }
    }

    /** Made for the first mail, since reading the trust store would slow the start. */
    private synchronized SmtpSender sender(SmtpRelay relay) {
        if (sender == null) {
            sender = new SmtpSender(relay, settings);
        }
        return sender;
    }
}
