package dev.latchkey.limits;

import dev.latchkey.config.Settings;
import dev.latchkey.service.limit.LimitScale;
import io.quarkus.test.Mock;
import jakarta.inject.Singleton;

/** The server's RATE_LIMIT_SCALE in tests, so that one can reach a limit in a few calls. Whoever sets it puts it back. */
@Mock
@Singleton
public class TestScale extends LimitScale {
    private static volatile double factor = 1;

    TestScale(Settings settings) {
        super(settings);
    }

    static void set(double scale) {
        factor = scale;
    }

    @Override
    public double factor() {
        return super.factor() * factor;
    }
}
