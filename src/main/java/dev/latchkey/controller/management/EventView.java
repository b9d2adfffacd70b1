package dev.latchkey.controller.management;

import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.Event;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.EventId;
import dev.latchkey.model.net.IpAddress;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "Event")
public record EventView(
        EventId id,
        EventType type,
        Actor actor,
        EventData data,
        @Nullable IpAddress ipAddress,
        @Nullable String userAgent,
        @Nullable String requestId,
        Instant createdAt) {
    static EventView of(Event event) {
        Caller caller = event.caller();
        return new EventView(
                event.id(),
                event.type(),
                caller.actor(),
                event.data(),
                caller.address(),
                caller.userAgent(),
                caller.requestId(),
                event.createdAt());
    }
}
