package dev.latchkey.model.event;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.WireName;
import org.jspecify.annotations.Nullable;

/**
 * What an event is about. It holds ids and no names or addresses, because events outlive the users they mention.
 *
 * @param targetId the id of the session, App, credential or invitation that the event's type names
 * @param detail more about the reason, such as a mail relay's reply
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record EventData(
        @Nullable UserId userId,
        @Nullable String targetId,
        @Nullable String reason,
        @Nullable OrganizationId organizationId,
        @Nullable String role,
        @Nullable String detail) {
    public static EventData of(@Nullable UserId user) {
        return new EventData(user, null, null, null, null, null);
    }

    public static EventData of(UserId user, TextValue target) {
        return new EventData(user, target.value(), null, null, null, null);
    }

    public static EventData of(Session session) {
        return of(session.userId(), session.id());
    }

    public static EventData target(TextValue id) {
        return new EventData(null, id.value(), null, null, null, null);
    }

    public EventData because(WireName cause) {
        return because(cause.wireName());
    }

    public EventData because(@Nullable String cause) {
        return new EventData(userId, targetId, cause, organizationId, role, detail);
    }

    public EventData detailed(@Nullable String text) {
        return new EventData(userId, targetId, reason, organizationId, role, text);
    }

    public EventData in(OrganizationId organization, TextValue itsRole) {
        return new EventData(userId, targetId, reason, organization, itsRole.value(), detail);
    }
}
