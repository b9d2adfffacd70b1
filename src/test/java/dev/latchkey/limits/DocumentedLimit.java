package dev.latchkey.limits;

import dev.latchkey.service.limit.Limit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A limit as the table in docs/configuration.md states it. */
record DocumentedLimit(int max, Duration window, boolean scales) {
    static DocumentedLimit of(Limit limit) {
        Matcher row = Pattern.compile("(?m)^\\| `" + limit.wireName()
                        + "` \\|.*\\| ([0-9,]+) (a minute|an hour|in (\\d+) minutes) \\| (yes|no) \\|$")
                .matcher(manual());
        if (!row.find()) {
            throw new AssertionError("docs/configuration.md has no row for " + limit.wireName());
        }
        int minutes = switch (row.group(2)) {
            case "a minute" -> 1;
            case "an hour" -> 60;
            default -> Integer.parseInt(row.group(3));
        };
        return new DocumentedLimit(
                Integer.parseInt(row.group(1).replace(",", "")),
                Duration.ofMinutes(minutes),
                row.group(4).equals("yes"));
    }

    private static String manual() {
        try {
            return Files.readString(Path.of("docs/configuration.md"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
