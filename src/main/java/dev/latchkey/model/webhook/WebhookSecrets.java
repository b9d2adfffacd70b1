package dev.latchkey.model.webhook;

import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.RandomText;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The secret of a webhook, and the one that it replaced, which signs beside it for a while. */
public record WebhookSecrets(Secret current, @Nullable Secret previous, Instant previousUntil) {
    private static final String PREFIX = "whsec_";

    public static WebhookSecrets generate() {
        return new WebhookSecrets(
                new Secret(PREFIX + Base64.getEncoder().encodeToString(RandomText.bytes(32))), null, Instant.EPOCH);
    }

    public WebhookSecrets rotated(Instant overlapEnd) {
        return new WebhookSecrets(generate().current, current, overlapEnd);
    }

    public List<byte[]> keysAt(Instant now) {
        return Stream.concat(Stream.of(current), Stream.ofNullable(previous).filter(old -> now.isBefore(previousUntil)))
                .map(secret -> Base64.getDecoder().decode(secret.value().substring(PREFIX.length())))
                .toList();
    }
}
