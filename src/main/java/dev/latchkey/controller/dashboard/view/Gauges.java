package dev.latchkey.controller.dashboard.view;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Amounts beside their limits. */
public record Gauges(List<Gauge> gauges) implements Block {
    /** Without a percentage it has no bar. */
    public record Gauge(
            String label,
            String hint,
            String amount,
            @Nullable Integer percent) {
        public boolean hasBar() {
            return percent != null;
        }

        public boolean isFull() {
            return percent != null && percent == 100;
        }
    }
}
