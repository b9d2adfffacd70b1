package dev.latchkey.model.event;

import com.fasterxml.jackson.annotation.JsonIgnore;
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
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Device device,
        @JsonIgnore @Nullable Relay relay) {
    /** How a request came by way of a tenant's backend. */
    public enum Relay {
        /** The address is the one that the backend gave for its visitor. */
        NAMING_VISITOR,
        /** The address is the backend's own. */
        HIDING_VISITOR
    }

    /** The server itself, in its background work. */
    public static final Caller SYSTEM = new Caller(new Actor(Actor.Kind.SYSTEM, null), null, null, null, null, null);

    public Caller as(Actor known) {
        return new Caller(known, address, userAgent, requestId, device, relay);
    }

    public Caller on(@Nullable Device known) {
        return new Caller(actor, address, userAgent, requestId, known, relay);
    }

    public Caller throughBackend(@Nullable IpAddress visitor) {
        return visitor == null
                ? new Caller(actor, address, userAgent, requestId, device, Relay.HIDING_VISITOR)
                : new Caller(actor, visitor, userAgent, requestId, device, Relay.NAMING_VISITOR);
    }

    /** The address, unless it is known to be one that all of a backend's users share. */
    public @Nullable IpAddress visitorAddress() {
        return relay == Relay.HIDING_VISITOR ? null : address;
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
