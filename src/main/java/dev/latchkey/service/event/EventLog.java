package dev.latchkey.service.event;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.Event;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventFilter;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.EventId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.provider.database.EventRepository;
import dev.latchkey.provider.database.Transactions;
import jakarta.inject.Singleton;
import java.time.Clock;

/** The audit log. Record an event in the transaction of the change that it reports. */
@Singleton
public class EventLog {
    private final EventRepository events;
    private final Clock clock;
    private final WebhookQueue webhooks;
    private final Transactions transactions;

    EventLog(EventRepository events, Clock clock, WebhookQueue webhooks, Transactions transactions) {
        this.events = events;
        this.clock = clock;
        this.webhooks = webhooks;
        this.transactions = transactions;
    }

    public void record(AppId app, EventType type, EventData data, Caller caller) {
        Event event = new Event(EventId.random(), app, null, type, data, caller, clock.instant());
        transactions.run(() -> webhooks.add(event, events.insert(event)));
    }

    /** For what belongs to no one App, or outlives it. */
    public void record(AccountId account, EventType type, EventData data, Caller caller) {
        events.insert(new Event(EventId.random(), AppId.PLATFORM, account, type, data, caller, clock.instant()));
    }

    public Page<Event> list(App app, EventFilter filter, PageRequest page) {
        return events.page(app.id(), filter, page);
    }

    public Page<Event> list(AccountId account, EventFilter filter, PageRequest page) {
        return events.page(account, filter, page);
    }
}
