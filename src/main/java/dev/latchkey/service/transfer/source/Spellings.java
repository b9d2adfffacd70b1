package dev.latchkey.service.transfer.source;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.transfer.ImportOptions;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways in which files write times and truth. */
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
    private static final Pattern EPOCH = Pattern.compile("[0-9]{9,16}(\\.[0-9]+)?");
    private static final Pattern SERIAL = Pattern.compile("[0-9]{5}([.,][0-9]+)?");
    private static final Pattern TIME = Pattern.compile(
            "(?i)(?:,? |T| at )+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})([.,][0-9]{1,9})?)?\\s*([AP]M)?\\s*(?:Z|UTC|GMT)?\\s*([+-][0-9]{2}(?::?[0-9]{2})?)?(?: UTC| \\(.*\\))?$");
    private static final Pattern YEAR_FIRST = Pattern.compile("([0-9]{4})[-/.]?([0-9]{1,2})[-/.]?([0-9]{1,2})");
    private static final Pattern YEAR_LAST =
            Pattern.compile("([0-9]{1,2})([-/.]) ?([0-9]{1,2})\\2 ?([0-9]{4}|[0-9]{2})");
    private static final DateTimeFormatter NAMED_MONTH = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .appendPattern("[EEEE ][EEE ][d MMMM uuuu][d MMM uuuu][MMMM d uuuu][MMM d uuuu][d MMM uu]")
            .toFormatter(Locale.ENGLISH);
    private static final Instant LATEST = Instant.parse("9999-12-31T00:00:00Z");

    private Spellings() {}

    static boolean isNothing(String text) {
        return text.matches("(?i)|null|none|0000-00-00.*");
    }

    static boolean isFalse(String text) {
        return FALSE.contains(TypedText.fold(text));
    }

    static boolean truth(String text) {
        if (!isFalse(text) && !TRUE.contains(TypedText.fold(text))) {
            throw new InvalidValue("must be true or false, and is '" + TypedText.printable(text, 40) + "'");
        }
        return !isFalse(text);
    }

    /** A time with no zone is in UTC. */
    static Instant time(String text, ImportOptions.@Nullable DateOrder order) {
        try {
            Instant time = text.equalsIgnoreCase("infinity") ? LATEST : parse(text.replaceAll("\\p{Z}+", " "), order);
            return Collections.max(List.of(Instant.EPOCH, Collections.min(List.of(time, LATEST))))
                    .truncatedTo(ChronoUnit.MICROS);
        } catch (DateTimeException | ArithmeticException e) {
            throw notADate(text);
        }
    }

    static LocalDate date(String text, ImportOptions.@Nullable DateOrder order) {
        try {
            Matcher yearFirst = YEAR_FIRST.matcher(text);
            if (yearFirst.matches()) {
                return LocalDate.of(number(yearFirst, 1), number(yearFirst, 2), number(yearFirst, 3));
            }
            Matcher yearLast = YEAR_LAST.matcher(text);
            return yearLast.matches()
                    ? dayAndMonth(yearLast, order)
                    : LocalDate.parse(
                            text.replaceAll("(?<=[0-9])(st|nd|rd|th)\\b", "")
                                    .replaceAll("[-,./ ]+", " ")
                                    .strip(),
                            NAMED_MONTH);
        } catch (DateTimeException e) {
            throw notADate(text);
        }
    }

    private static Instant parse(String text, ImportOptions.@Nullable DateOrder order) {
        if (EPOCH.matcher(text).matches()) {
            double value = Double.parseDouble(text);
            return Instant.EPOCH.plus(
                    (long) (value < 1e11 ? value * 1e6 : value < 1e14 ? value * 1e3 : value), ChronoUnit.MICROS);
        }
        // A spreadsheet counts days from the end of 1899.
        if (SERIAL.matcher(text).matches()) {
            return Instant.ofEpochSecond(Math.round((Double.parseDouble(text.replace(',', '.')) - 25_569) * 86_400));
        }
        Matcher time = TIME.matcher(text);
        if (!time.find()) {
            return date(text, order).atStartOfDay().toInstant(ZoneOffset.UTC);
        }
        int hour = time.group(5) == null
                ? number(time, 1)
                : number(time, 1) % 12 + (time.group(5).equalsIgnoreCase("PM") ? 12 : 0);
        int nanos =
                time.group(4) == null ? 0 : Integer.parseInt((time.group(4).substring(1) + "00000000").substring(0, 9));
        return date(text.substring(0, time.start()), order)
                .atTime(hour, number(time, 2), number(time, 3), nanos)
                .toInstant(time.group(6) == null ? ZoneOffset.UTC : ZoneOffset.of(time.group(6)));
    }

    /** Dots only ever come with the day first. */
    private static LocalDate dayAndMonth(Matcher date, ImportOptions.@Nullable DateOrder order) {
        int first = number(date, 1);
        int second = number(date, 3);
        int year = number(date, 4) + (date.group(4).length() == 4 ? 0 : number(date, 4) < 70 ? 2000 : 1900);
        boolean dayFirst =
                order == null ? first > 12 || date.group(2).equals(".") : order == ImportOptions.DateOrder.DMY;
        if (order == null && !dayFirst && second <= 12 && first != second) {
            throw new Ambiguous(
                    date.group() + " could have the day or the month first. Give the option date_order, dmy or mdy.");
        }
        return dayFirst ? LocalDate.of(year, second, first) : LocalDate.of(year, first, second);
    }

    private static int number(Matcher match, int group) {
        return Integer.parseInt(requireNonNullElse(match.group(group), "0"));
    }

    private static InvalidValue notADate(String text) {
        return new InvalidValue("must be a date such as 2024-01-31, and is '" + TypedText.printable(text, 40) + "'");
    }

    /** Refuses a row even where the value could be done without, since an option would import it whole. */
    static final class Ambiguous extends RuntimeException {
        Ambiguous(String sentence) {
            super(sentence, null, false, false);
        }
    }
}
