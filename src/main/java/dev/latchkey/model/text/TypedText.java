package dev.latchkey.model.text;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** The clean-up shared by everything that people type or paste. */
public final class TypedText {
    /** White space of any kind, and the invisible marks that come along with pasted text. */
    private static final String PADDING = "[\\s\\p{Z}\\u0085\\u200B\\u200E\\u200F\\u202A-\\u202E\\u2060\\uFEFF]";

    private static final Pattern EDGES = Pattern.compile("^" + PADDING + "++|(?<!" + PADDING + ")" + PADDING + "++\\z");
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\u202A-\\u202E]");

    private TypedText() {}

    public static String trim(String text) {
        return EDGES.matcher(text).replaceAll("");
    }

    /** One trimmed, composed (NFC), non-empty line. */
    public static String line(String text, int maxLength) {
        String line = Normalizer.normalize(trim(text), Normalizer.Form.NFC);
        if (line.isEmpty()) {
            throw new InvalidValue("must not be blank");
        }
        if (line.length() > maxLength) {
            throw new InvalidValue("must be at most " + maxLength + " characters");
        }
        if (UNPRINTABLE.matcher(line).find()) {
            throw new InvalidValue("must not hold line breaks or control characters");
        }
        return line;
    }

    /** Text that may run over several lines, each cleaned as {@link #line} does. */
    public static String lines(String text, int maxLength) {
        String lines = text.lines()
                .map(TypedText::trim)
                .filter(line -> !line.isEmpty())
                .map(line -> line(line, maxLength))
                .collect(joining("\n"));
        if (lines.isEmpty() || lines.length() > maxLength) {
            throw new InvalidValue("must be 1 to " + maxLength + " characters");
        }
        return lines;
    }

    /** The form in which two spellings of one word compare equal: no case, no full-width or decomposed letters. */
    public static String fold(String text) {
        String lower = Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        // Java picks the final sigma by position, which would make a fold depend on the neighbouring characters.
        return Normalizer.normalize(lower.replace('ς', 'σ'), Normalizer.Form.NFKC);
    }

    /** For text that is kept or shown but never refused, such as a User-Agent header. */
    public static String printable(String text, int maxLength) {
        return UNPRINTABLE
                .matcher(text.substring(0, Math.min(text.length(), maxLength)))
                .replaceAll(" ");
    }
}
