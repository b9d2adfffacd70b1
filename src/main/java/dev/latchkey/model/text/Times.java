package dev.latchkey.model.text;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

public final class Times {
    private static final DateTimeFormatter MINUTE = DateTimeFormatter.ofPattern(
                    "d MMM yyyy, HH:mm 'UTC'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    private Times() {}

    public static String show(Instant time) {
        return MINUTE.format(time);
    }

    /** In the largest unit of which it has at least two, rounded down so that it promises no more than it holds. */
    public static String showSeconds(int seconds) {
        Duration span = Duration.ofSeconds(seconds);
        if (span.toDays() >= 2) {
            return Texts.of("time.days", span.toDays());
        }
        if (span.toHours() >= 2) {
            return Texts.of("time.hours", span.toHours());
        }
        return span.toMinutes() >= 2 ? Texts.of("time.minutes", span.toMinutes()) : Texts.of("time.seconds", seconds);
    }
}
