package dev.latchkey.model.outbox;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.TextValue;
import org.jspecify.annotations.Nullable;

/**
 * Where a message waits. All that have the same route form one queue.
 *
 * @param target the id of the tenant's endpoint that it goes to, which may be slow or dead
 * @param urgent whether somebody is waiting for it, so that it goes before its Account's other messages
 */
public record Route(MessageKind kind, AppId app, @Nullable String target, boolean urgent) {
    public static Route of(MessageKind kind, AppId app) {
        return new Route(kind, app, null, false);
    }

    public static Route toEndpoint(MessageKind kind, AppId app, TextValue endpoint) {
        return new Route(kind, app, endpoint.value(), false);
    }

    public static Route ofMail(AppId app, MailKind mail) {
        return new Route(MessageKind.MAIL, app, null, mail.isAwaited());
    }
}
