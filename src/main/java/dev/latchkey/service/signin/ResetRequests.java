package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.mail.Mailer;
import dev.latchkey.service.outbox.MessageHandler;
import dev.latchkey.service.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Mails a reset link to those addresses that have an account. */
@Singleton
class ResetRequests implements MessageHandler {
    private final Outbox outbox;
    private final AppDirectory apps;
    private final UserRepository users;
    private final Challenges challenges;
    private final Transactions transactions;
    private final Mailer mailer;

    ResetRequests(
            Outbox outbox,
            AppDirectory apps,
            UserRepository users,
            Challenges challenges,
            Transactions transactions,
            Mailer mailer) {
        this.outbox = outbox;
        this.apps = apps;
        this.users = users;
        this.challenges = challenges;
        this.transactions = transactions;
        this.mailer = mailer;
    }

    record Request(Email email, Caller caller) {}

    @Override
    public MessageKind kind() {
        return MessageKind.RESET_REQUEST;
    }

    @Override
    public int threads() {
        return 2;
    }

    @Override
    public Duration patience() {
        return Duration.ofDays(1);
    }

    @Override
    public void handle(OutboxMessage message) {
        Request request = outbox.payloadOf(message, Request.class);
        App app = apps.get(message.appId());
        if (users.find(app.id(), Identifier.of(request.email())).isEmpty()) {
            return;
        }
        mailer.countSending(app, request.email(), Purpose.RESET_PASSWORD);
        transactions.run(() -> users.lock(app.id(), request.email())
                .ifPresent(user -> challenges.send(
                        app,
                        Challenge.Subject.ofUser(Purpose.RESET_PASSWORD, user, user.email()),
                        MailKind.RESET_PASSWORD,
                        request.caller())));
    }
}
