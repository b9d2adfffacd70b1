package dev.latchkey.provider.database;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.Event;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventFilter;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.EventId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import jakarta.inject.Singleton;

@Singleton
public class EventRepository {
    private final Sql sql;

    EventRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(Event event) {
        sql.update(
                """
                INSERT INTO events (id, app_id, account_id, type, user_id, data, caller, created_at)
                VALUES ($1, $2, $3, $4, $5, $6::text::jsonb, $7::text::jsonb, $8)""",
                event.id(),
                event.appId(),
                event.accountId(),
                event.type(),
                event.data().userId(),
                Json.write(event.data()),
                Json.write(event.caller().on(null)),
                event.createdAt());
    }

    public Page<Event> page(AppId app, EventFilter filter, PageRequest request) {
        return page(Where.inApp(app), filter, request);
    }

    public Page<Event> page(AccountId account, EventFilter filter, PageRequest request) {
        return page(Where.inAccount(account), filter, request);
    }

    public void deleteOfUser(AppId app, UserId user) {
        sql.update("DELETE FROM events WHERE app_id = $1 AND user_id = $2", app, user);
    }

    private Page<Event> page(Where owner, EventFilter filter, PageRequest request) {
        return sql.page(
                EventRepository::event,
                "events",
                owner.andIfGiven("type = ?", filter.type()).andIfGiven("user_id = ?", filter.userId()),
                request);
    }

    private static Event event(Columns row) {
        return new Event(
                row.value("id", EventId::new),
                row.value("app_id", AppId::new),
                row.optional("account_id", AccountId::new),
                row.constant("type", EventType.class),
                row.document("data", EventData.class),
                row.document("caller", Caller.class),
                row.time("created_at"));
    }
}
