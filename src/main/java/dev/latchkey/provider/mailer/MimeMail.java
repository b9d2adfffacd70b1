package dev.latchkey.provider.mailer;

import dev.latchkey.config.MailSettings;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.model.text.TypedText;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMultipart;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.eclipse.angus.mail.smtp.SMTPMessage;

/** A mail as it is sent, with its envelope. */
final class MimeMail extends SMTPMessage {
    static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("EEE, d MMM yyyy HH:mm:ss Z", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    private final String messageId;
    private final InternetAddress recipient = new InternetAddress();

    MimeMail(Session session, MailSettings settings, MessageId id, Mail mail, Instant now) throws MessagingException {
        super(session);
        messageId = messageId(settings, id);
        recipient.setAddress(mail.to().forDelivery());
        setEnvelopeFrom(settings.from().address());
        setHeader("Date", DATE.format(now));
        setHeader("From", HeaderText.ASCII.from(settings.from()));
        setHeader("To", HeaderText.ASCII.to(mail.to()));
        setHeader("Subject", HeaderText.ASCII.subject(mail.subject()));
        // RFC 3834 section 5: keeps out-of-office replies away.
        setHeader("Auto-Submitted", "auto-generated");
        setContent(new MimeMultipart("alternative", part(mail.text(), "plain"), part(mail.html(), "html")));
        saveChanges();
    }

    /** The same at every try, so that a mailbox can tell a repeat. */
    static String messageId(MailSettings settings, MessageId id) {
        return "<" + id.value() + "@" + settings.messageDomain() + ">";
    }

    InternetAddress recipient() {
        return recipient;
    }

    /** RFC 6531. */
    boolean needsSmtpUtf8() {
        return !TypedText.isPlain(recipient.getAddress() + getEnvelopeFrom());
    }

    @Override
    protected void updateMessageID() throws MessagingException {
        setHeader("Message-ID", messageId);
    }

    private static MimeBodyPart part(String text, String subtype) throws MessagingException {
        MimeBodyPart part = new MimeBodyPart();
        part.setText(text, "UTF-8", subtype);
        return part;
    }
}
