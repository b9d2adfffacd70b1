package dev.latchkey.model.outbox;

import dev.latchkey.model.account.MailOrigin;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.user.Email;
import org.jspecify.annotations.Nullable;

/** A finished mail, as it waits in the outbox. */
public record Mail(
        MailKind kind,
        Email to,
        String subject,
        String text,
        String html,
        @Nullable OneTimeCode code,
        @Nullable String link,
        @Nullable Digest sender) {
    /** See {@link MailOrigin}. */
    public Mail askedForBy(@Nullable Digest who) {
        return new Mail(kind, to, subject, text, html, code, link, who);
    }

    @Override
    public String toString() {
        return "Mail[hidden]";
    }
}
