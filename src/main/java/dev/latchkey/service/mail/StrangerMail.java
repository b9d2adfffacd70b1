package dev.latchkey.service.mail;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.account.MailOrigin;
import dev.latchkey.model.account.MailShare;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.StrangerMailRepository;
import dev.latchkey.provider.database.StrangerMailRepository.Standing;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.outbox.FailedTry;
import dev.latchkey.service.quota.Quotas;
import dev.latchkey.service.quota.Suspensions;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides which mail goes to a stranger, and whose share of the quota that spends. A stranger is whoever has not proven the
 * address to this server in this App. That a user is marked as verified proves nothing, since the tenant can do that.
 *
 * <p>Most mail is counted when it is asked for, so that the caller hears of a refusal. But anyone can ask for a sign-in code or a
 * reset for any address, and a refusal that spared the App's users would tell who they are. Those are counted when they are sent.
 */
@Singleton
public class StrangerMail {
    /** Whoever knows an imported user's address can have codes mailed there, so only a few a day come from the reserve. */
    private static final int RESERVED_PER_USER = 3;

    private static final Set<MailKind> COUNTED_WHEN_SENT =
            EnumSet.of(MailKind.SIGN_IN_CODE, MailKind.NO_ACCOUNT, MailKind.RESET_PASSWORD);

    private final StrangerMailRepository mails;
    private final MailQuota quota;
    private final Quotas quotas;
    private final Suspensions suspensions;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;

    StrangerMail(
            StrangerMailRepository mails,
            MailQuota quota,
            Quotas quotas,
            Suspensions suspensions,
            EventLog events,
            Transactions transactions,
            Clock clock) {
        this.mails = mails;
        this.quota = quota;
        this.quotas = quotas;
        this.suspensions = suspensions;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** Call it in the transaction that queues a code or a link, which a refusal then rolls back. */
    public void request(App app, Challenge.Subject subject, MailKind kind, Caller caller) {
        AccountId account = app.accountId();
        if (account == null) {
            refuseSuspendedOwner(app, subject, caller);
        } else if (subject.purpose() == Purpose.SIGN_UP || !COUNTED_WHEN_SENT.contains(kind)) {
            shareOf(app, account, subject, caller)
                    .ifPresent(share -> transactions.beforeCommit(() -> {
                        quota.lock(account);
                        quota.take(account, share, MailOrigin.of(app.id(), caller), subject.email(), MessageId.random())
                                .ifPresent(refusal -> {
                                    throw refusal;
                                });
                    }));
        }
    }

    /** Call it just before a mail is sent. A further try does not count again. */
    void admit(OutboxMessage message, Mail mail) {
        AccountId account = COUNTED_WHEN_SENT.contains(mail.kind())
                ? quotas.accountOf(message.appId()).orElse(null)
                : null;
        if (account == null) {
            return;
        }
        Standing standing = mails.standingOf(message.appId(), mail.to());
        if (standing == Standing.PROVEN || mails.has(account, message.id())) {
            return;
        }
        transactions
                .get(() -> {
                    quota.lock(account);
                    boolean reserved = standing == Standing.UNPROVEN && hasReserve(account, mail.to());
                    return quota.take(
                            account,
                            reserved ? MailShare.TENANT : MailShare.UNANSWERED_CODES,
                            new MailOrigin(message.appId(), mail.sender()),
                            mail.to(),
                            message.id());
                })
                .ifPresent(refusal -> {
                    throw FailedTry.permanent(Problem.QUOTA_EXCEEDED, refusal.detail());
                });
    }

    /**
     * The change that a notice reports must not fail, so one without room is left out and an event says so. It takes no lock, in
     * the middle of a transaction that holds others, and so parallel notices may go over their share by a few.
     */
    boolean admitsNotice(App app, User user) {
        AccountId account = app.accountId();
        if (account == null || mails.hasProven(user)) {
            return true;
        }
        Optional<Refusal> refusal = quota.take(
                account, MailShare.NOTICES, new MailOrigin(app.id(), null), user.email(), MessageId.random());
        refusal.ifPresent(cause -> events.record(
                app.id(),
                EventType.MAIL_FAILED,
                EventData.of(user.id()).because(cause.problem()).detailed(cause.detail()),
                Caller.SYSTEM));
        return refusal.isEmpty();
    }

    /** Someone has used a code or a link from this address, so the day's mail to it is given back. */
    public void proven(AppId app, Email email) {
        // Last, when the transaction has made the user or moved them to the address.
        quotas.accountOf(app)
                .ifPresent(account -> transactions.run(() -> transactions.beforeCommit(() -> {
                    mails.markProven(app, email);
                    mails.deleteTo(account, email);
                })));
    }

    /** Any other provider is the tenant's choice, and may be the tenant. */
    public void vouchedFor(App app, SocialProfile person) {
        if (person.identity().provider().vendor().isPresent()) {
            Stream.concat(
                            person.verifiedEmails().stream(),
                            Stream.ofNullable(
                                    person.emailVerified() ? person.identity().email() : null))
                    .distinct()
                    .forEach(email -> proven(app.id(), email));
        }
    }

    /** A signed-in user has accepted an invitation, without its link. */
    public void accepted(App app, User user) {
        AccountId account = app.accountId();
        if (account != null && mails.hasProven(user)) {
            mails.deleteTo(account, user.email());
        }
    }

    /** What others than the tenant send to an address of their choice counts whoever has it, or the count would tell. */
    private Optional<MailShare> shareOf(App app, AccountId account, Challenge.Subject subject, Caller caller) {
        Purpose purpose = subject.purpose();
        if (purpose == Purpose.SIGN_UP) {
            return Optional.of(MailShare.SIGN_UPS);
        }
        if (purpose == Purpose.CHANGE_EMAIL
                || (purpose.isInvitation() && caller.actor().type().isPublic())) {
            return Optional.of(MailShare.SIGNED_IN_USERS);
        }
        if (mails.standingOf(app.id(), subject.email()) == Standing.PROVEN) {
            return Optional.empty();
        }
        return Optional.of(
                purpose.isInvitation() || hasReserve(account, subject.email())
                        ? MailShare.TENANT
                        : MailShare.SIGNED_IN_USERS);
    }

    private boolean hasReserve(AccountId account, Email to) {
        return mails.countTo(account, to, clock.instant()) < RESERVED_PER_USER;
    }

    /** They still get their own codes, but cannot have the platform App write to anybody else. */
    private void refuseSuspendedOwner(App platform, Challenge.Subject subject, Caller caller) {
        String actor = caller.actor().id();
        if (subject.purpose() == Purpose.CHANGE_EMAIL) {
            suspensions.refuseIfSuspendedOwner(platform.id(), requireNonNull(subject.userId()));
        } else if (subject.purpose().isInvitation()
                && actor != null
                && caller.actor().type() == Actor.Kind.USER) {
            suspensions.refuseIfSuspendedOwner(platform.id(), new UserId(actor));
        }
    }
}
