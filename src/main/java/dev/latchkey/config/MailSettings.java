package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where mail goes. Without an SMTP server it is saved in the data folder. */
public record MailSettings(@Nullable ServerUrl smtp, String from) {
    private static final Pattern SENDER = Pattern.compile("[^<>@]*<[^<>@\\s]+@[^<>@\\s]+>|[^<>@\\s]+@[^<>@\\s]+");

    static MailSettings from(Environment env, PublicUrl publicUrl) {
        return new MailSettings(
                env.get(
                                "SMTP_URL",
                                text -> ServerUrl.parse(
                                        text, "smtp://user:password@host:587", Map.of("smtp", 587, "smtps", 465)))
                        .orElse(null),
                env.get("MAIL_FROM", MailSettings::sender).orElse("no-reply@" + publicUrl.host()));
    }

    private static String sender(String text) {
        String sender = TypedText.line(text, 320);
        if (!SENDER.matcher(sender).matches()) {
            throw new InvalidValue("must be an address such as no-reply@example.com or Example <no-reply@example.com>");
        }
        return sender;
    }
}
