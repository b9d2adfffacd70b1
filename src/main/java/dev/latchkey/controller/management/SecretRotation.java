package dev.latchkey.controller.management;

import dev.latchkey.model.app.AppSettings;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How long the secrets that are being replaced keep working. */
public record SecretRotation(
        @Min(0) @Max(30 * AppSettings.DAY) @Nullable Integer overlapSeconds) {
    Duration overlapOr(Duration fallback) {
        return overlapSeconds == null ? fallback : Duration.ofSeconds(overlapSeconds);
    }
}
