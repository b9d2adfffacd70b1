package dev.latchkey.model.turns;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One place in something that tenants share, held until it is closed. Any thread may close it, and twice does no harm. */
public final class Turn implements AutoCloseable {
    private final Owner owner;
    private final int heldWith;
    private final Runnable giveBack;
    private final AtomicBoolean closed = new AtomicBoolean();

    Turn(Owner owner, int heldWith, Runnable giveBack) {
        this.heldWith = heldWith;
        this.owner = owner;
        this.giveBack = giveBack;
    }

    public Owner owner() {
        return owner;
    }

    /** How many turns its Account held once it had this one. */
    public int heldWith() {
        return heldWith;
    }

    /** Does the work for the turn's owner, and then closes the turn. */
    public <T extends @Nullable Object> T get(Supplier<T> work) {
        try (this) {
            return owner.get(work);
        }
    }

    public void run(Runnable work) {
        try (this) {
            owner.run(work);
        }
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            giveBack.run();
        }
    }
}
