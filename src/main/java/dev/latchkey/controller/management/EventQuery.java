package dev.latchkey.controller.management;

import dev.latchkey.controller.http.ExactFilter;
import dev.latchkey.controller.http.Paging;
import dev.latchkey.model.event.EventFilter;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.text.WireName;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The filters of an event list. */
public class EventQuery {
    @RestQuery
    @Nullable String type;

    @RestQuery("user_id")
    @ExactFilter
    @Nullable String userId;

    EventFilter filter() {
        return new EventFilter(
                Paging.value("type", type, name -> WireName.parse(EventType.class, name)),
                Paging.value("user_id", userId, UserId::new));
    }
}
