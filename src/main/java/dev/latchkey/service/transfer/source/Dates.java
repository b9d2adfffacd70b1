package dev.latchkey.service.transfer.source;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.model.user.Birthdate;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways in which files write dates and times. A time with no zone is in UTC. */
record Dates(ImportOptions.@Nullable DateOrder order, Instant now) {
    private static final Pattern EPOCH = Pattern.compile("-?[0-9]{9,19}(\\.[0-9]+)?");
    private static final Pattern DOT_NET = Pattern.compile("/Date\\((-?[0-9]{1,15})([+-][0-9]{4})?\\)/");
    private static final Pattern SERIAL = Pattern.compile("[0-9]{5}([.,][0-9]+)?");
    private static final Pattern COMPACT =
            Pattern.compile("((?:19|20)[0-9]{6})T?([0-9]{2})([0-9]{2})([0-9]{2})(\\.[0-9]+)?(Z|[+-][0-9]{4})?");
    /** The order of C's ctime and of Java's Date, with the year at the end. */
    private static final Pattern YEAR_AFTER_TIME =
            Pattern.compile("(\\p{Alpha}+ \\p{Alpha}+ [0-9]{1,2})( [0-9:]{5,8}(?: \\S+)?)( [0-9]{4})");

    private static final Pattern TIME = Pattern.compile(
            "(?i)(?: at |,? |T)++([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})([.,][0-9]{1,9})?)?\\s*([AP]M)?\\s*(?:Z|UTC|GMT)?\\s*([+-][0-9]{2}(?::?[0-9]{2})?)?(?: UTC| \\(.*\\)|\\[.*])?$");
    private static final Pattern DIGITS_ONLY = Pattern.compile("((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})");
    private static final Pattern THREE_NUMBERS =
            Pattern.compile("([0-9]{1,4})([-/.]) ?([0-9]{1,2})\\2 ?([0-9]{4}|[0-9]{1,2})\\.?");
    private static final Pattern WEEKDAY = Pattern.compile("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ");
    private static final Pattern NAMED_MONTH =
            Pattern.compile("(?i)(?:([0-9]{1,4}) ?([a-z]{3,9})|([a-z]{3,9}) ?([0-9]{1,2}) ) ?'?([0-9]{4}|[0-9]{1,2})");
    private static final int MAX_LENGTH = 100;
    private static final Instant LATEST = Instant.parse("9999-12-31T00:00:00Z");
    /** Past the start of 1970 in every zone. */
    private static final Instant FIRST_REAL = Instant.parse("1970-01-02T00:00:00Z");

    private static final Instant LAST_REAL = Instant.parse("9999-01-01T00:00:00Z");
    /** Active Directory counts tenths of a microsecond from 1601. As nanoseconds since 1970, these would all be before 1980. */
    private static final Pattern FILE_TIME = Pattern.compile("[12][0-9]{17}");

    private static final Instant FILE_TIME_START = Instant.parse("1601-01-01T00:00:00Z");
    private static final String FILE_TIME_NEVER = String.valueOf(Long.MAX_VALUE);

    /** Refuses a row even where the value could be done without, since an option would import it whole. */
    static final class Ambiguous extends RuntimeException {
        Ambiguous(String sentence) {
            super(sentence, null, false, false);
        }
    }

    /** Of something that has happened, so a year of two digits is the last that ended in them. */
    @Nullable Instant past(String text) {
        Instant time = storable(text, true);
        if (time != null && time.isAfter(now.plus(Duration.ofDays(1)))) {
            throw inTheFuture(text);
        }
        return time;
    }

    /** Of something that ends, so a year of two digits is in this century. */
    @Nullable Instant end(String text) {
        return storable(text, false);
    }

    /** The day as it is written, whatever time and zone follow it. */
    @Nullable Birthdate birthdate(String text) {
        if (Spellings.isNothing(text)) {
            return null;
        }
        String day =
                text.matches("[0-9]{4}") ? text : read(text, true).toLocalDate().toString();
        if (day.compareTo(tomorrow().toString()) > 0) {
            throw inTheFuture(text);
        }
        return new Birthdate(day);
    }

    /** Whether it is a time at all, for which its zone, its rounding and the order of day and month do not matter. */
    static boolean isTime(String text) {
        String time = unzoned(text);
        return text.matches("[1-9][.,][0-9]+E\\+(09|1[0-8])")
                || Arrays.stream(ImportOptions.DateOrder.values())
                        .anyMatch(order -> InvalidValue.ifValid(() -> new Dates(order, LATEST).read(time, false))
                                .isPresent());
    }

    /** Whether it is one of the times that a column without NULL has for "never", such as 1753, 1900, 1970 or 9999. */
    static boolean isPlaceholder(String text) {
        return Arrays.stream(ImportOptions.DateOrder.values())
                .flatMap(order ->
                        InvalidValue.ifValid(() -> new Dates(order, LATEST).instant(unzoned(text), false)).stream())
                .findFirst()
                .filter(time -> isZero(time) || time.isAfter(LAST_REAL))
                .isPresent();
    }

    static boolean isZero(Instant time) {
        return time.isBefore(FIRST_REAL);
    }

    private static String unzoned(String text) {
        return text.replaceFirst("(?<=[0-9]) [A-Z]{3,5}$", "");
    }

    private Instant instant(String text, boolean isPast) {
        return FILE_TIME.matcher(text).matches()
                ? FILE_TIME_START.plus(Long.parseLong(text) / 10, ChronoUnit.MICROS)
                : read(text, isPast).toInstant();
    }

    private @Nullable Instant storable(String text, boolean isPast) {
        if (Spellings.isNothing(text) || text.equals(FILE_TIME_NEVER)) {
            return null;
        }
        Instant time = instant(text, isPast);
        return (time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time.isAfter(LATEST) ? LATEST : time)
                .truncatedTo(ChronoUnit.MICROS);
    }

    private OffsetDateTime read(String text, boolean isPast) {
        try {
            if (text.length() > MAX_LENGTH) {
                throw new DateTimeException("too long");
            }
            String spaced = text.replaceAll("\\p{Z}+", " ");
            Matcher compact = COMPACT.matcher(spaced);
            Instant counted = compact.matches() ? null : counted(spaced);
            return counted != null
                    ? counted.atOffset(ZoneOffset.UTC)
                    : written(
                            compact.matches()
                                    ? compact.replaceFirst("$1 $2:$3:$4$5$6")
                                    : YEAR_AFTER_TIME.matcher(spaced).replaceFirst("$1$3$2"),
                            isPast);
        } catch (DateTimeException | ArithmeticException e) {
            throw new InvalidValue("must be a date such as 2024-01-31, and is '" + TypedText.printable(text, 40) + "'");
        }
    }

    /** Seconds, or a finer unit, since 1970, which their size tells apart. A spreadsheet counts days from the end of 1899. */
    private static @Nullable Instant counted(String text) {
        if (EPOCH.matcher(text).matches()) {
            double value = Double.parseDouble(text);
            double size = Math.abs(value);
            double micros = size < 1e11 ? value * 1e6 : size < 1e14 ? value * 1e3 : size < 1e17 ? value : value / 1e3;
            return Instant.EPOCH.plus((long) micros, ChronoUnit.MICROS);
        }
        if (SERIAL.matcher(text).matches()) {
            return Instant.ofEpochSecond(Math.round((Double.parseDouble(text.replace(',', '.')) - 25_569) * 86_400));
        }
        Matcher dotNet = DOT_NET.matcher(text);
        if (dotNet.matches()) {
            return Instant.ofEpochMilli(Long.parseLong(dotNet.group(1)));
        }
        return text.equalsIgnoreCase("infinity") ? LATEST : null;
    }

    private OffsetDateTime written(String text, boolean isPast) {
        Matcher time = TIME.matcher(text);
        if (!time.find()) {
            return date(text, isPast).atStartOfDay().atOffset(ZoneOffset.UTC);
        }
        int hour = time.group(5) == null
                ? number(time, 1)
                : number(time, 1) % 12 + (time.group(5).equalsIgnoreCase("PM") ? 12 : 0);
        int nanos =
                time.group(4) == null ? 0 : Integer.parseInt((time.group(4).substring(1) + "00000000").substring(0, 9));
        return date(text.substring(0, time.start()), isPast)
                .atTime(hour, number(time, 2), number(time, 3), nanos)
                .atOffset(time.group(6) == null ? ZoneOffset.UTC : ZoneOffset.of(time.group(6)));
    }

    private LocalDate date(String text, boolean isPast) {
        Matcher digits = DIGITS_ONLY.matcher(text);
        if (digits.matches()) {
            return LocalDate.of(number(digits, 1), number(digits, 2), number(digits, 3));
        }
        String day = WEEKDAY.matcher(text).replaceFirst("");
        Matcher numbers = THREE_NUMBERS.matcher(day);
        if (numbers.matches()) {
            return ofNumbers(numbers, isPast);
        }
        Matcher named = NAMED_MONTH.matcher(day.replaceAll("(?i)(?<=[0-9])(st|nd|rd|th)\\b", "")
                .replaceAll("[-,./ ]+", " ")
                .strip());
        if (!named.matches()) {
            throw new DateTimeException("no known shape");
        }
        if (named.group(1) == null) {
            return inYear(named.group(5), month(named.group(3)), number(named, 4), isPast);
        }
        return number(named, 1) > 31
                ? inYear(named.group(1), month(named.group(2)), number(named, 5), isPast)
                : inYear(named.group(5), month(named.group(2)), number(named, 1), isPast);
    }

    /** Dots only ever come with the day first. */
    private LocalDate ofNumbers(Matcher date, boolean isPast) {
        int first = number(date, 1);
        int second = number(date, 3);
        if (first > 31 || date.group(1).length() == 4) {
            return inYear(date.group(1), second, number(date, 4), isPast);
        }
        boolean dayFirst =
                order == null ? first > 12 || date.group(2).equals(".") : order == ImportOptions.DateOrder.DMY;
        if (order == null && !dayFirst && second <= 12 && first != second) {
            throw new Ambiguous(
                    date.group() + " could have the day or the month first. Give the option date_order, dmy or mdy.");
        }
        return inYear(date.group(4), dayFirst ? second : first, dayFirst ? first : second, isPast);
    }

    private LocalDate inYear(String year, int month, int day, boolean isPast) {
        if (year.length() == 4) {
            return LocalDate.of(Integer.parseInt(year), month, day);
        }
        if (year.length() != 2) {
            throw new DateTimeException("no year");
        }
        LocalDate date = LocalDate.of(2000 + Integer.parseInt(year), month, day);
        return isPast && date.isAfter(tomorrow()) ? date.minusYears(100) : date;
    }

    /** It is today already somewhere. */
    private LocalDate tomorrow() {
        return LocalDate.ofInstant(now, ZoneOffset.UTC).plusDays(1);
    }

    private static int month(String name) {
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("no month"))
                .getValue();
    }

    private static int number(Matcher match, int group) {
        return Integer.parseInt(requireNonNullElse(match.group(group), "0"));
    }

    private static InvalidValue inTheFuture(String text) {
        return new InvalidValue("is '" + TypedText.printable(text, 40) + "', which is in the future");
    }
}
