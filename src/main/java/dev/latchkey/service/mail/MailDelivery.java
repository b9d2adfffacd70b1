package dev.latchkey.service.mail;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.provider.mailer.MailFailure;
import dev.latchkey.provider.mailer.MailTransport;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.outbox.FailedTry;
import dev.latchkey.service.outbox.MessageHandler;
import dev.latchkey.service.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Sends the mail that waits in the outbox, and tells the tenant by an event what is delayed or given up. */
@Singleton
class MailDelivery implements MessageHandler {
    private enum Failure implements WireName {
        RATE_LIMITED,
        TIMED_OUT
    }

    private final Outbox outbox;
    private final MailTransport transport;
    private final RateLimits limits;
    private final EventLog events;
    private final UserRepository users;
    private final SignInMailLimits signInLimits;
    private final StrangerMail strangers;

    MailDelivery(
            Outbox outbox,
            MailTransport transport,
            RateLimits limits,
            EventLog events,
            UserRepository users,
            SignInMailLimits signInLimits,
            StrangerMail strangers) {
        this.strangers = strangers;
        this.outbox = outbox;
        this.transport = transport;
        this.limits = limits;
        this.events = events;
        this.users = users;
        this.signInLimits = signInLimits;
    }

    @Override
    public MessageKind kind() {
        return MessageKind.MAIL;
    }

    @Override
    public int threads() {
        return 5;
    }

    @Override
    public Duration patience() {
        return Duration.ofDays(3);
    }

    @Override
    public void handle(OutboxMessage message) {
        Mail mail = outbox.payloadOf(message, Mail.class);
        if (!signInLimits.admits(message, mail)) {
            throw FailedTry.permanent(Failure.RATE_LIMITED, "it is over the limit on sign-in codes");
        }
        boolean notice = mail.kind().isNotice();
        // The platform App's users are tenants, who must not hold up each other's notices.
        TextValue payer = message.appId().isPlatform() ? mail.to() : message.appId();
        // Most mail was limited when it was asked for. A notice over the limit waits for its turn instead.
        if (notice
                && !(limits.hasRoom(Limit.NOTICES_PER_RECIPIENT, message.appId(), mail.to())
                        && limits.hasRoom(Limit.MAIL_PER_APP, payer))) {
            throw FailedTry.temporary(Failure.RATE_LIMITED, "it is over the limit on notices");
        }
        strangers.admit(message, mail);
        deliver(message, mail);
        if (notice) {
            limits.count(Limit.NOTICES_PER_RECIPIENT, message.appId(), mail.to());
            limits.count(Limit.MAIL_PER_APP, payer);
        }
    }

    @Override
    public void delayed(OutboxMessage message, FailedTry failure) {
        WireName reason = failure.reason();
        if (reason != null) {
            record(EventType.MAIL_DELAYED, message, reason, failure);
        }
    }

    @Override
    public void giveUp(OutboxMessage message, FailedTry last) {
        record(
                EventType.MAIL_FAILED,
                message,
                last.isPermanent() || last.isInDoubt() ? requireNonNull(last.reason()) : Failure.TIMED_OUT,
                last);
    }

    private void deliver(OutboxMessage message, Mail mail) {
        try {
            transport.deliver(message.id(), mail);
        } catch (MailFailure failure) {
            throw switch (failure.reason()) {
                case RELAY_UNREACHABLE -> FailedTry.outage(failure.reason(), failure.detail());
                case RELAY_REFUSED -> FailedTry.temporary(failure.reason(), failure.detail());
                case UNACKNOWLEDGED -> FailedTry.inDoubt(failure.reason(), failure.detail());
                case RECIPIENT_REFUSED, MESSAGE_REFUSED -> FailedTry.permanent(failure.reason(), failure.detail());
            };
        }
    }

    private void record(EventType type, OutboxMessage message, WireName reason, FailedTry failure) {
        // After a failure that nobody foresaw, the payload may be unreadable and the detail is not for tenants.
        EventData about = failure.reason() == null
                ? EventData.target(message.id())
                : aboutRecipient(message).detailed(failure.detail());
        events.record(message.appId(), type, about.because(reason), Caller.SYSTEM);
    }

    private EventData aboutRecipient(OutboxMessage message) {
        return users.find(
                        message.appId(),
                        Identifier.of(outbox.payloadOf(message, Mail.class).to()))
                .map(user -> EventData.of(user.id(), message.id()))
                .orElse(EventData.target(message.id()));
    }
}
