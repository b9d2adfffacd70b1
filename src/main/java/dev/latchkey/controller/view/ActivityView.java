package dev.latchkey.controller.view;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.Event;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.net.IpAddress;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An event as its user sees it. Where the tenant acted, their address stays theirs. */
@Schema(name = "Activity")
public record ActivityView(
        EventType type,
        @Nullable IpAddress ipAddress,
        @Nullable String userAgent,
        Instant createdAt) {
    public static ActivityView of(Event event) {
        Caller caller = event.caller();
        boolean own = caller.actor().type().isPublic();
        return new ActivityView(
                event.type(), own ? caller.address() : null, own ? caller.userAgent() : null, event.createdAt());
    }
}
