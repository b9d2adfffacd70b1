package dev.latchkey.model.outbox;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.WireName;
import org.jspecify.annotations.Nullable;

/**
 * Where a message waits. All that have the same route form one queue.
 *
 * @param target the id of the tenant's endpoint that it goes to, which may be slow or dead
 */
public record Route(MessageKind kind, AppId app, @Nullable String target, Awaited awaited) {
    /** What somebody is waiting for goes before its Account's other messages. */
    public enum Awaited implements WireName {
        NO,
        BY_USER,
        /** Anyone can have any amount of such mail sent, so it takes turns with the users' and does not stand before it. */
        BY_NEWCOMER
    }

    public static Route of(MessageKind kind, AppId app) {
        return new Route(kind, app, null, Awaited.NO);
    }

    public static Route toEndpoint(MessageKind kind, AppId app, TextValue endpoint) {
        return new Route(kind, app, endpoint.value(), Awaited.NO);
    }

    public static Route ofMail(AppId app, MailKind mail, boolean toUser) {
        Awaited by = toUser ? Awaited.BY_USER : Awaited.BY_NEWCOMER;
        return new Route(MessageKind.MAIL, app, null, mail.isAwaited() ? by : Awaited.NO);
    }
}
