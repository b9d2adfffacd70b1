package dev.latchkey.service.transfer.source;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.ExternalId;
import java.util.Set;
import java.util.regex.Pattern;

/** The ways in which files write ids, truth, and that there is no value. */
final class Spellings {
    private static final Set<String> TRUE = Set.of(
            "true",
            "t",
            "yes",
            "y",
            "1",
            "1.0",
            "on",
            "x",
            "wahr",
            "ja",
            "vrai",
            "oui",
            "verdadero",
            "si",
            "sí",
            "vero",
            "sim",
            "waar",
            "✓",
            "✔");
    private static final Set<String> FALSE = Set.of(
            "false", "f", "no", "n", "0", "0.0", "off", "falsch", "nein", "faux", "non", "falso", "não", "nee",
            "onwaar");
    /** With the zero times of MySQL, Go and .NET. */
    private static final Pattern NOTHING = Pattern.compile(
            "(?i)|null|none|nil|nat|nan|#?n/?a|-|\\\\N|undefined|never|-infinity|0|false|0000-00-00.*|0001-01-01.*");

    private Spellings() {}

    /** A data frame writes 12 as 12.0 once its column has a gap. */
    static ExternalId id(String text) {
        return new ExternalId(
                text.endsWith(".0") && text.matches("[0-9]+\\.0") ? text.substring(0, text.length() - 2) : text);
    }

    static boolean isNothing(String text) {
        return NOTHING.matcher(text).matches();
    }

    static boolean isTruth(String text) {
        return isFalse(text) || TRUE.contains(TypedText.fold(text));
    }

    static boolean truth(String text) {
        if (!isTruth(text)) {
            throw new InvalidValue("must be true or false, and is '" + TypedText.printable(text, 40) + "'");
        }
        return !isFalse(text);
    }

    /** For a field that holds a truth, or else the time at which it became true. */
    static boolean isSet(String text) {
        if (isTruth(text)) {
            return truth(text);
        }
        return !isNothing(text) && !Dates.isPlaceholder(text) && (Dates.isTime(text) || truth(text));
    }

    private static boolean isFalse(String text) {
        return FALSE.contains(TypedText.fold(text));
    }
}
