package dev.latchkey.model.event;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.Device;
import org.jspecify.annotations.Nullable;

/** Where a request came from, for rate limits and the event log. */
public record Caller(
        Actor actor,
        @Nullable IpAddress address,
        @Nullable String userAgent,
        @Nullable String requestId,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Device device) {
    /** The server itself, in its background work. */
    public static final Caller SYSTEM = new Caller(new Actor(Actor.Kind.SYSTEM, null), null, null, null, null);

    public Caller as(Actor known) {
        return new Caller(known, address, userAgent, requestId, device);
    }

    public Caller on(@Nullable Device known) {
        return new Caller(actor, address, userAgent, requestId, known);
    }

    public Caller headedFor(@Nullable Destination next) {
        return device == null ? this : on(new Device(device.id(), device.session(), device.trust(), next));
    }

    public @Nullable Digest deviceId() {
        return device == null ? null : device.id();
    }

    /** Whether this request comes from the same browser as an earlier one. */
    public boolean isOn(@Nullable Device earlier) {
        return earlier != null && earlier.id() != null && earlier.id().equals(deviceId());
    }

    /** Whether a client wants this sign-in to have a second factor. */
    public boolean stepsUp() {
        return device != null && device.next() != null && device.next().isStepUp();
    }

    /** Whether this request comes from the same subscriber line as an earlier one. */
    public boolean isAt(@Nullable IpAddress earlier) {
        return address != null && earlier != null && address.subscriber().equals(earlier.subscriber());
    }
}
