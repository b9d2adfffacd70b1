package dev.latchkey.service.limit;

import dev.latchkey.config.Settings;
import jakarta.inject.Singleton;

/** What the limits on load are multiplied by. */
@Singleton
public class LimitScale {
    private final double configured;

    protected LimitScale(Settings settings) {
        this.configured = settings.rateLimitScale();
    }

    public double factor() {
        return configured;
    }
}
