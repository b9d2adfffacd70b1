package dev.latchkey.service.user;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.user.User;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.mail.Mailer;
import jakarta.inject.Singleton;

/** Records a change to how a user signs in, and tells them by mail. Call it in the transaction of the change. */
@Singleton
public class SecurityNotices {
    private final EventLog events;
    private final Mailer mailer;

    SecurityNotices(EventLog events, Mailer mailer) {
        this.events = events;
        this.mailer = mailer;
    }

    public void report(App app, User user, EventType change, TextValue target, Caller caller) {
        events.record(app.id(), change, EventData.of(user.id(), target), caller);
        mailer.notify(app, user, MailKind.SECURITY_CHANGED, Texts.of("event." + change.wireName()));
    }
}
