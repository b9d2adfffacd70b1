package dev.latchkey.model.token;

import dev.latchkey.model.app.AppSettings;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where a key stands in its life.
 *
 * @param activatedAt null for a key that has never signed
 * @param tokensEndAt no token of a passive key lives beyond it; for an active key, it remembers lifetimes since lowered
 * @param dueAt when automatic rotation takes the key's next step
 */
public record KeyTimes(
        Instant createdAt,
        @Nullable Instant activatedAt,
        @Nullable Instant tokensEndAt,
        @Nullable Instant dueAt) {
    public static KeyTimes madeAt(Instant now) {
        return new KeyTimes(now, null, null, null);
    }

    public KeyTimes activeFrom(Instant time, AppSettings settings) {
        int days = settings.keyRotationDays();
        return new KeyTimes(createdAt, time, tokensEndAt, days == 0 ? null : time.plus(Duration.ofDays(days)));
    }

    public KeyTimes withTokensUntil(Instant time) {
        return new KeyTimes(createdAt, activatedAt, hasTokensAt(time) ? tokensEndAt : time, dueAt);
    }

    public KeyTimes due(Instant time) {
        return new KeyTimes(createdAt, activatedAt, tokensEndAt, time);
    }

    public boolean hasTokensAt(Instant time) {
        return tokensEndAt != null && time.isBefore(tokensEndAt);
    }

    public boolean isDueAt(Instant time) {
        return dueAt != null && !time.isBefore(dueAt);
    }
}
