package dev.latchkey.service.mail;

import dev.latchkey.model.account.MailOrigin;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.mailer.MailWriter;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Queues mail, within the limits that keep the server from being used to flood someone. */
@Singleton
public class Mailer {
    private final MailWriter writer;
    private final MailQueue queue;
    private final RateLimits limits;
    private final StrangerMail strangers;

    Mailer(MailWriter writer, MailQueue queue, RateLimits limits, StrangerMail strangers) {
        this.strangers = strangers;
        this.writer = writer;
        this.queue = queue;
        this.limits = limits;
    }

    /** Call this before the transaction that mails a code or a link, whether or not the address has an account. */
    public void takeAllowance(App app, Email to, Purpose purpose, Caller caller) {
        countRequest(app, to, purpose, caller);
        countSending(app, to, purpose);
    }

    /** Each purpose has its own allowance, so that a flood of sign-ups cannot block the owner's password reset. */
    public void countRequest(App app, Email to, Purpose purpose, Caller caller) {
        boolean byBackend = caller.relay() != null && !followsFirstFactor(purpose);
        if (byBackend) {
            limits.requireRoom(Limit.BACKEND_MAIL_PER_ACCOUNT, tenantOf(app));
        }
        if (caller.actor().type().isPublic()) {
            countSender(app, purpose, caller);
        }
        if (byBackend) {
            limits.take(Limit.BACKEND_MAIL_PER_ACCOUNT, tenantOf(app));
        }
        limits.take(Limit.MAIL_PER_RECIPIENT, app.id(), to, purpose::wireName);
    }

    /** The allowances that others share, which a request that leads to no mail must not use up. */
    public void countSending(App app, Email to, Purpose purpose) {
        // Or a flood that the App's limit refuses would still make a counter for each mailbox.
        limits.requireRoom(Limit.MAIL_PER_APP, app.id(), purpose::wireName);
        limits.take(Limit.MAIL_PER_MAILBOX, tenantOf(app), to, purpose::wireName);
        limits.take(Limit.MAIL_PER_APP, app.id(), purpose::wireName);
    }

    /** The detail is one more sentence or phrase for the notice's text. */
    public void notify(App app, User user, MailKind kind, String detail) {
        // Nobody is known to read an address that was never proven.
        if (user.details().emailVerified() && strangers.admitsNotice(app, user)) {
            queue.addNotice(app, user, writer.write(app, user.email(), kind, null, null, detail));
        }
    }

    public void send(
            App app,
            Challenge.Subject subject,
            MailKind kind,
            @Nullable OneTimeCode code,
            @Nullable String link,
            String detail,
            Caller caller) {
        queue.add(
                app,
                writer.write(app, subject.email(), kind, code, link, detail)
                        .askedForBy(MailOrigin.of(app.id(), caller).sender()),
                subject.userId() != null);
    }

    private void countSender(App app, Purpose purpose, Caller caller) {
        IpAddress address = caller.visitorAddress();
        if (address != null) {
            TextValue isProven = () -> Boolean.toString(followsFirstFactor(purpose));
            limits.take(Limit.MAIL_PER_ADDRESS, app.id(), address::subscriber, isProven);
        }
        // Or one user could spend all of the App's invitations by changing addresses.
        String user = caller.actor().id();
        if (user != null) {
            limits.take(Limit.MAIL_PER_ADDRESS, app.id(), () -> user);
        }
    }

    /** No stranger can ask for such a mail, so none must spend what it needs. */
    private static boolean followsFirstFactor(Purpose purpose) {
        return purpose == Purpose.SECOND_FACTOR || purpose == Purpose.VERIFY_EMAIL;
    }

    private static TextValue tenantOf(App app) {
        return app.accountId() == null ? app.id() : app.accountId();
    }
}
