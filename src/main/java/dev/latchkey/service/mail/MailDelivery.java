package dev.latchkey.service.mail;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.text.WireName;
import dev.latchkey.provider.mailer.MailTransport;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.outbox.FailedTry;
import dev.latchkey.service.outbox.MessageHandler;
import dev.latchkey.service.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Sends the mail that waits in the outbox. */
@Singleton
class MailDelivery implements MessageHandler {
    private enum Failure implements WireName {
        RECIPIENT_REFUSED,
        TIMED_OUT
    }

    private final Outbox outbox;
    private final MailTransport transport;
    private final RateLimits limits;
    private final EventLog events;

    MailDelivery(Outbox outbox, MailTransport transport, RateLimits limits, EventLog events) {
        this.outbox = outbox;
        this.transport = transport;
        this.limits = limits;
        this.events = events;
    }

    @Override
    public MessageKind kind() {
        return MessageKind.MAIL;
    }

    @Override
    public int threads() {
        return 4;
    }

    @Override
    public Duration patience() {
        return Duration.ofDays(3);
    }

    @Override
    public void handle(OutboxMessage message) {
        Mail mail = outbox.payloadOf(message, Mail.class);
        boolean notice = mail.kind().isNotice();
        // Other mail was limited when it was asked for. A notice over the limit waits for its turn instead.
        if (notice
                && !(limits.hasRoom(Limit.NOTICES_PER_RECIPIENT, message.appId(), mail.to())
                        && limits.hasRoom(Limit.MAIL_PER_APP, message.appId()))) {
            throw Refusal.because(Problem.RATE_LIMITED, "over the limit on notices");
        }
        if (!transport.deliver(message.id(), mail)) {
            recordFailure(message, Failure.RECIPIENT_REFUSED);
        }
        if (notice) {
            limits.count(Limit.NOTICES_PER_RECIPIENT, message.appId(), mail.to());
            limits.count(Limit.MAIL_PER_APP, message.appId());
        }
    }

    @Override
    public void giveUp(OutboxMessage message, FailedTry last) {
        recordFailure(message, Failure.TIMED_OUT);
    }

    private void recordFailure(OutboxMessage message, Failure failure) {
        events.record(
                message.appId(),
                EventType.MAIL_FAILED,
                EventData.target(message.id()).because(failure),
                Caller.SYSTEM);
    }
}
