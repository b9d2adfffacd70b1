package dev.latchkey.provider.mailer;

import dev.latchkey.config.Settings;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.provider.embedded.PrivateFiles;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jboss.logging.Logger;

/** Saves mail as .eml files for a server without SMTP. They are plain UTF-8 (RFC 6532), so that people can read them. */
@Singleton
class MailFolder {
    private static final Logger LOG = Logger.getLogger(MailFolder.class);
    private static final DateTimeFormatter SORTABLE =
            DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final Settings settings;
    private final Clock clock;

    MailFolder(Settings settings, Clock clock) {
        this.settings = settings;
        this.clock = clock;
    }

    void save(MessageId id, Mail mail) {
        Instant now = clock.instant();
        Path file;
        try {
            file = PrivateFiles.createFolder(settings.dataDir().resolve("mail"))
                    .resolve(SORTABLE.format(now) + "-" + id.value() + ".eml");
            PrivateFiles.write(file, format(id, mail, now));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // The one place where a secret is logged: without SMTP, this line is how a developer gets it.
        LOG.infof(
                "Mail to %s saved in %s%s%s",
                mail.to().value(),
                file,
                mail.code() == null ? "" : " code: " + mail.code().value(),
                mail.link() == null ? "" : " link: " + mail.link() + " ");
    }

    private String format(MessageId id, Mail mail, Instant now) {
        String part =
                "--" + id.value() + "\nContent-Type: text/%s; charset=utf-8\nContent-Transfer-Encoding: 8bit\n\n%s\n";
        return String.join(
                "\n",
                "From: " + HeaderText.UTF8.from(settings.mail().from()).replace("\r", ""),
                "To: " + HeaderText.UTF8.to(mail.to()),
                "Subject: " + HeaderText.UTF8.subject(mail.subject()).replace("\r", ""),
                "Date: " + MimeMail.DATE.format(now),
                "Message-ID: " + MimeMail.messageId(settings.mail(), id),
                "MIME-Version: 1.0",
                "Content-Type: multipart/alternative; boundary=" + id.value(),
                "",
                part.formatted("plain", mail.text()) + part.formatted("html", mail.html()) + "--" + id.value()
                        + "--\n");
    }
}
