package dev.latchkey.provider.database;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.Event;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventFilter;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.EventId;
import dev.latchkey.model.id.WebhookId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.webhook.EventPattern;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;

@Singleton
public class EventRepository {
    private final Sql sql;

    EventRepository(Sql sql) {
        this.sql = sql;
    }

    /** Returns the webhooks that want it. Asking in the same statement costs no round trip and can miss none. */
    public List<WebhookId> insert(Event event) {
        return sql.list(
                row -> row.value("id", WebhookId::new),
                """
                WITH inserted AS (
                    INSERT INTO events (id, app_id, account_id, type, user_id, data, caller, created_at)
                    VALUES ($1, $2, $3, $4, $5, $6::text::jsonb, $7::text::jsonb, $8))
                SELECT id FROM webhooks WHERE app_id = $2 AND enabled AND events && $9 FOR KEY SHARE""",
                event.id(),
                event.appId(),
                event.accountId(),
                event.type(),
                event.data().userId(),
                Json.write(event.data()),
                Json.write(event.caller().on(null)),
                event.createdAt(),
                EventPattern.matching(event.type()));
    }

    /** The sign-ups or sign-ins of each of so many days. */
    public List<Long> countByDay(AppId app, EventType type, Instant firstDay, int days) {
        return sql.list(row -> row.number("count"), """
                SELECT (SELECT count(*) FROM events
                        WHERE app_id = $1 AND type = $2 AND type IN ('user.created', 'session.created')
                        AND created_at >= $3::timestamptz + day * interval '24 hours'
                        AND created_at < $3::timestamptz + (day + 1) * interval '24 hours')
                FROM generate_series(0, $4::integer - 1) day ORDER BY day""", app, type, firstDay, days);
    }

    public Page<Event> page(AppId app, EventFilter filter, PageRequest request) {
        return page(Where.inApp(app), filter, request);
    }

    public Page<Event> page(AccountId account, EventFilter filter, PageRequest request) {
        return page(Where.inAccount(account), filter, request);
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
