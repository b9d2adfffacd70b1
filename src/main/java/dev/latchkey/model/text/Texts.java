package dev.latchkey.model.text;

import io.quarkus.qute.TemplateExtension;
import java.util.Locale;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of pages and mail, from messages.properties. Arguments fill {0}, {1} and so on, and stay plain text. */
@TemplateExtension(namespace = "text")
public final class Texts {
    private static final ResourceBundle BUNDLE = ResourceBundle.getBundle(
            "messages", Locale.ROOT, Thread.currentThread().getContextClassLoader());
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([0-9])}");

    private Texts() {}

    public static String of(String key) {
        return BUNDLE.getString(key);
    }

    public static Optional<String> find(String key) {
        return BUNDLE.containsKey(key) ? Optional.of(of(key)) : Optional.empty();
    }

    public static String of(String key, Object... arguments) {
        return PLACEHOLDER
                .matcher(of(key))
                .replaceAll(
                        match -> Matcher.quoteReplacement(String.valueOf(arguments[Integer.parseInt(match.group(1))])));
    }
}
