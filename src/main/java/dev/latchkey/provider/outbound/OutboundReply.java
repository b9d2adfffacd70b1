package dev.latchkey.provider.outbound;

import io.netty.handler.codec.DateFormatter;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A header that the reply lacks is empty. */
public record OutboundReply(int status, String body, String cacheControl, String retryAfter) {
    public boolean isSuccess() {
        return status / 100 == 2;
    }

    /** RFC 9110 section 10.2.3: a number of seconds or a date. Anything else counts as no header. */
    public @Nullable Instant retryAt(Instant now) {
        if (retryAfter.matches("[0-9]+")) {
            return now.plusSeconds(retryAfter.length() > 9 ? Integer.MAX_VALUE : Integer.parseInt(retryAfter));
        }
        return Optional.ofNullable(DateFormatter.parseHttpDate(retryAfter))
                .map(date -> date.toInstant())
                .orElse(null);
    }
}
