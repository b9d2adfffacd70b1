package dev.latchkey.model.event;

import dev.latchkey.model.net.IpAddress;
import org.jspecify.annotations.Nullable;

/** Where a request came from, for rate limits and the event log. */
public record Caller(
        Actor actor,
        @Nullable IpAddress address,
        @Nullable String userAgent,
        @Nullable String requestId) {
    /** The server itself, in its background work. */
    public static final Caller SYSTEM = new Caller(new Actor(Actor.Kind.SYSTEM, null), null, null, null);

    public Caller as(Actor known) {
        return new Caller(known, address, userAgent, requestId);
    }

    /** Whether this request comes from the same subscriber line as an earlier one. */
    public boolean isAt(@Nullable IpAddress earlier) {
        return address != null && earlier != null && address.subscriber().equals(earlier.subscriber());
    }
}
