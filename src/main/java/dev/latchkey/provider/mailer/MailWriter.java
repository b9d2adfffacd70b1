package dev.latchkey.provider.mailer;

import dev.latchkey.model.app.AccentColor;
import dev.latchkey.model.app.App;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.text.Times;
import dev.latchkey.model.user.Email;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes a mail's subject and its text and HTML parts. */
@Singleton
public class MailWriter {
    @CheckedTemplate(basePath = "mail")
    static final class Templates {
        private Templates() {}

        static native TemplateInstance html(Content mail);

        static native TemplateInstance plain(Content mail);
    }

    /** What both parts say. */
    public record Content(
            String appName,
            AccentColor accent,
            String heading,
            String body,
            @Nullable String code,
            @Nullable String link,
            String action,
            String footer) {}

    public Mail write(
            App app, Email to, MailKind kind, @Nullable OneTimeCode code, @Nullable String link, String detail) {
        String invitationLife = Times.showSeconds(app.settings().invitationSeconds());
        UnaryOperator<String> text = part ->
                Texts.of("mail." + kind.wireName() + "." + part, app.name(), to.value(), detail, invitationLife);
        Content content = new Content(
                app.name(),
                app.settings().accentColor(),
                text.apply("subject"),
                text.apply("body"),
                code == null ? null : code.value(),
                link,
                link == null ? "" : text.apply("action"),
                text.apply("footer"));
        return new Mail(
                kind,
                to,
                content.heading(),
                Templates.plain(content).render(),
                Templates.html(content).render(),
                code,
                link,
                null);
    }
}
