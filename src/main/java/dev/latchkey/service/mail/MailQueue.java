package dev.latchkey.service.mail;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.model.outbox.Route;
import dev.latchkey.model.user.User;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Puts mail in the outbox, and bounds what waits there. A code or link that somebody awaits is bounded by its rate limits alone. */
@Singleton
class MailQueue {
    private static final String FULL = "Too much of the Account's mail is waiting to be sent (waiting_deliveries).";

    private final Outbox outbox;
    private final EventLog events;

    MailQueue(Outbox outbox, EventLog events) {
        this.outbox = outbox;
        this.events = events;
    }

    void add(App app, Mail mail, boolean toUser) {
        Route route = Route.ofMail(app.id(), mail.kind(), toUser);
        if (!mail.kind().isAwaited() && outbox.isFull(route)) {
            throw Refusal.retryLater(Problem.QUOTA_EXCEEDED_FOR_NOW, FULL, Duration.ofMinutes(1));
        }
        outbox.add(route, mail);
    }

    /** The change that it reports goes through all the same. */
    void addNotice(App app, User user, Mail mail) {
        Route route = Route.ofMail(app.id(), mail.kind(), true);
        if (outbox.isFull(route)) {
            EventData about = EventData.of(user.id()).because("quota_exceeded").detailed(FULL);
            events.record(app.id(), EventType.MAIL_FAILED, about, Caller.SYSTEM);
        } else {
            outbox.add(route, mail);
        }
    }
}
