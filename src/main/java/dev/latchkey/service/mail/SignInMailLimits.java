package dev.latchkey.service.mail;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.limit.Counter;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import jakarta.inject.Singleton;

/**
 * Anyone can ask for a sign-in code for any address. So an App's users have allowances apart from everyone else's, and a
 * mail is counted only when it is to be sent: a refusal of the request would tell which of the two it was for.
 */
@Singleton
class SignInMailLimits {
    private final AppDirectory apps;
    private final UserRepository users;
    private final RateLimits limits;

    SignInMailLimits(AppDirectory apps, UserRepository users, RateLimits limits) {
        this.apps = apps;
        this.users = users;
        this.limits = limits;
    }

    /** True for any other mail, and for a further try. */
    boolean admits(OutboxMessage message, Mail mail) {
        if (message.attempts() > 1 || (mail.kind() != MailKind.SIGN_IN_CODE && mail.kind() != MailKind.NO_ACCOUNT)) {
            return true;
        }
        App app = apps.get(message.appId());
        boolean toUser = users.find(app.id(), Identifier.of(mail.to())).isPresent();
        TextValue share = () -> toUser ? "sign-in of a user" : "sign-in of a stranger";
        Counter ofApp = Counter.of(Limit.MAIL_PER_APP, app.id(), share);
        Counter ofMailbox =
                Counter.of(Limit.MAIL_PER_MAILBOX, requireNonNullElse(app.accountId(), app.id()), mail.to(), share);
        // The App's first, as it bounds how many mailboxes get a counter.
        return limits.hasRoom(ofMailbox) && limits.tryTake(ofApp) && limits.tryTake(ofMailbox);
    }
}
