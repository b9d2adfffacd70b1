package dev.latchkey.model;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.text.TextValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** Bounds how many threads wait on something slow, in all and for any one owner. The rest get 503 at once. */
public final class Turns {
    private final int max;
    private final int maxPerOwner;
    private final String reason;
    private final List<TextValue> busy = new ArrayList<>();

    public Turns(int max, int maxPerOwner, String reason) {
        this.max = max;
        this.maxPerOwner = maxPerOwner;
        this.reason = reason;
    }

    public <T> T take(TextValue owner, Supplier<T> work) {
        synchronized (busy) {
            if (busy.size() >= max || Collections.frequency(busy, owner) >= maxPerOwner) {
                throw Refusal.retryLater(Problem.UNAVAILABLE, Duration.ofSeconds(1), reason);
            }
            busy.add(owner);
        }
        try {
            return work.get();
        } finally {
            synchronized (busy) {
                busy.remove(owner);
            }
        }
    }
}
