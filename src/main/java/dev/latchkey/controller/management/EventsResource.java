package dev.latchkey.controller.management;

import dev.latchkey.controller.http.Call;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.controller.http.Security;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.list.Page;
import dev.latchkey.service.event.EventLog;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/v1/apps/{app}/events")
@Tag(name = "Events")
public class EventsResource {
    private final Call call;
    private final EventLog events;

    EventsResource(Call call, EventLog events) {
        this.call = call;
        this.events = events;
    }

    @GET
    @Operation(summary = "List an App's events, newest first")
    @SecurityRequirement(name = Security.MANAGER, scopes = ManagementScope.EVENTS_READ)
    public Page<EventView> listEvents(@BeanParam EventQuery query, @BeanParam Paging paging) {
        return events.list(call.managedApp(), query.filter(), paging.request()).map(EventView::of);
    }
}
