package dev.latchkey.model.text;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** The clean-up shared by everything that people type or paste. */
public final class TypedText {
    /** The invisible marks that come along with pasted text, and the white space that is no Unicode separator. */
    private static final String MARKS =
            "\t\n\u000B\f\r\u0085\u200B\u200E\u200F\u202A\u202B\u202C\u202D\u202E\u2060\uFEFF";

    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\u202A-\\u202E]");

    private TypedText() {}

    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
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
        if (!isPlain(line) && UNPRINTABLE.matcher(line).find()) {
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
        if (isPlain(text)) {
            return text.toLowerCase(Locale.ROOT);
        }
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

    /** Printable ASCII, as most text is, needs none of the slower checks. */
    public static boolean isPlain(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) < ' ' || text.charAt(at) > '~') {
                return false;
            }
        }
        return true;
    }

    private static boolean isPadding(char character) {
        return (character <= ' ' || character > '~')
                && (Character.isSpaceChar(character) || MARKS.indexOf(character) >= 0);
    }
}
