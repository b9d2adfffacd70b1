package dev.latchkey.provider.mailer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.config.ServerUrl;
import dev.latchkey.model.outbox.Mail;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** Takes out of a relay's reply what it may quote and what logs and events must not hold: secrets, and people's addresses. */
final class Redaction {
    private static final String HIDDEN = "***";
    /** From this length on, a text is no ordinary word, and a user name may be an API key. */
    private static final int KEY_LENGTH = 12;

    private static final Pattern TOKEN = Pattern.compile("(?<=token=)\\S+|[A-Za-z0-9+=_-]{40,}");
    private static final Pattern LOCAL_PART = Pattern.compile("(?<![^\\s<(])[^\\s<(]+(?=@)");

    private Redaction() {}

    static String of(String reply, ServerUrl relay, Mail mail) {
        String user = relay.user();
        String password = relay.password();
        List<String> secrets = new ArrayList<>();
        if (!password.isEmpty()) {
            secrets.addAll(List.of(base64("\0" + user + "\0" + password), base64(password), password));
        }
        if (user.length() >= KEY_LENGTH) {
            secrets.addAll(List.of(base64(user), user));
        }
        if (mail.link() != null) {
            secrets.add(mail.link());
        }
        if (mail.code() != null) {
            secrets.add(mail.code().value());
        }
        String text = reply;
        for (String secret : secrets) {
            text = secret.length() >= KEY_LENGTH
                    ? text.replace(secret, HIDDEN)
                    : text.replaceAll("(?<!\\p{Alnum})" + Pattern.quote(secret) + "(?!\\p{Alnum})", HIDDEN);
        }
        return LOCAL_PART.matcher(TOKEN.matcher(text).replaceAll(HIDDEN)).replaceAll(HIDDEN);
    }

    private static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }
}
