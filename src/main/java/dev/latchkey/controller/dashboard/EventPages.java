package dev.latchkey.controller.dashboard;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Search;
import dev.latchkey.controller.dashboard.view.Table;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.event.Event;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventFilter;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.text.WireName;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

@Singleton
class EventPages implements Routes.Area {
    private final EventLog events;

    EventPages(EventLog events) {
        this.events = events;
    }

    @Override
    public void addTo(Routes routes) {
        routes.page("/apps/{app}/events", this::list);
    }

    Table ofAccount(Visit visit) {
        return table(
                visit,
                page -> events.list(visit.manager().accountId(), new EventFilter(null, null), page),
                "Changes to credentials and deleted Apps appear here.");
    }

    private View list(Visit visit) {
        EventFilter filter = new EventFilter(
                visit.filter("type", name -> WireName.parse(EventType.class, name)),
                visit.filter("user_id", UserId::new));
        return View.of(
                "Events",
                filter.userId() == null
                        ? "Everything that has happened in this App."
                        : "What has happened to " + filter.userId().value() + ".",
                Card.of(
                        new Search(
                                "type",
                                "All types",
                                visit.given().raw("type"),
                                Arrays.stream(EventType.values())
                                        .map(EventType::wireName)
                                        .sorted()
                                        .toList(),
                                filter.userId() == null
                                        ? Map.of()
                                        : Map.of("user_id", filter.userId().value())),
                        table(
                                visit,
                                page -> events.list(visit.app(), filter, page),
                                "Nothing of this kind has happened. Choose another type.")));
    }

    private static Table table(Visit visit, Function<PageRequest, Page<Event>> list, String advice) {
        return visit.table(
                "cursor",
                list,
                List.of("Event", "About", "By", "Time"),
                event -> {
                    EventData data = event.data();
                    String target = requireNonNullElse(data.targetId(), "");
                    return List.of(
                            Cell.of(event.type().wireName())
                                    .over(requireNonNullElse(data.reason(), "")
                                            + (data.detail() == null ? "" : ": " + data.detail())),
                            data.userId() == null
                                    ? Cell.code(target)
                                    : Cell.link(data.userId().value(), visit.at("/users", data.userId()))
                                            .over(target),
                            Cell.of(event.caller().actor().type().wireName())
                                    .over(Cell.of(event.caller().address()).text()),
                            Cell.time(event.createdAt()));
                },
                advice);
    }
}
