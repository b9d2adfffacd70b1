package dev.latchkey.controller.http;

import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** RFC 9110 section 6.6.1. The text is made once a second. */
@Singleton
class DateHeader {
    private static final DateTimeFormatter IMF_FIXDATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    private record Formatted(long second, CharSequence text) {}

    private final Clock clock;
    private volatile Formatted last = new Formatted(-1, "");

    DateHeader(Clock clock) {
        this.clock = clock;
    }

    HttpServerResponse addTo(HttpServerResponse response) {
        Instant now = clock.instant();
        Formatted date = last;
        if (date.second() != now.getEpochSecond()) {
            date = new Formatted(now.getEpochSecond(), HttpHeaders.createOptimized(IMF_FIXDATE.format(now)));
            last = date;
        }
        return response.putHeader(HttpHeaders.DATE, date.text());
    }
}
