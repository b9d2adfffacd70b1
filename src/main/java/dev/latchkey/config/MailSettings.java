package dev.latchkey.config;

import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.text.InvalidValue;
import org.jspecify.annotations.Nullable;

/**
 * Where mail goes. Without an SMTP server it is saved in the data folder.
 *
 * @param publicHost the public host as SMTP writes it, or null if it is a name such as localhost that means nothing elsewhere
 */
public record MailSettings(
        @Nullable SmtpRelay smtp, Sender from, @Nullable String publicHost) {
    static MailSettings from(Environment env, PublicUrl publicUrl) {
        String host = InvalidValue.ifValid(() -> new IpAddress(publicUrl.host().replaceAll("[\\[\\]]", "")))
                .map(IpAddress::smtpLiteral)
                .orElse(publicUrl.host().replaceFirst("\\.$", ""));
        boolean local = host.matches("[^.\\[]+|.*\\.localhost|\\[(127\\..*|IPv6:::1)]");
        return new MailSettings(
                env.get("SMTP_URL", text -> SmtpRelay.parse(text, env::path, reason -> env.warn("SMTP_URL", reason)))
                        .orElse(null),
                env.get("MAIL_FROM", Sender::parse).orElse(new Sender("", "no-reply@" + host)),
                local ? null : host);
    }

    /** The right side of a Message-ID. */
    public String messageDomain() {
        return publicHost == null ? from.domain() : publicHost;
    }
}
