package dev.latchkey.service.mail;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.MailOrigin;
import dev.latchkey.model.account.MailShare;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.user.Email;
import dev.latchkey.provider.database.QuotaRepository;
import dev.latchkey.provider.database.StrangerMailRepository;
import dev.latchkey.provider.database.StrangerMailRepository.Count;
import dev.latchkey.service.quota.QuotaMeter;
import dev.latchkey.service.quota.Quotas;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Counts an Account's mail to strangers over the last 24 hours. The count is in PostgreSQL, so no loss of Redis resets it. */
@Singleton
class MailQuota implements QuotaMeter {
    private static final Duration WINDOW = Duration.ofDays(1);

    /** A share that is no larger is not divided among senders and Apps. */
    private static final long LEAST_PART = 10;

    private final StrangerMailRepository mails;
    private final Quotas quotas;
    private final QuotaRepository usage;
    private final Clock clock;

    MailQuota(StrangerMailRepository mails, Quotas quotas, QuotaRepository usage, Clock clock) {
        this.mails = mails;
        this.quotas = quotas;
        this.usage = usage;
        this.clock = clock;
    }

    @Override
    public AccountQuota quota() {
        return AccountQuota.MAIL_TO_STRANGERS;
    }

    @Override
    public long used(AccountId account) {
        return mails.count(account, null, clock.instant()).mails();
    }

    /** Makes the count exact among parallel transactions. Call it last in one, since the Account's others wait for its end. */
    void lock(AccountId account) {
        if (!quotas.limit(account, quota()).isUnlimited()) {
            usage.lock(account, quota());
        }
    }

    /** Counts the mail, or else returns why it may not be sent. */
    Optional<Refusal> take(AccountId account, MailShare share, MailOrigin origin, Email to, MessageId id) {
        Instant now = clock.instant();
        QuotaLimit limit = quotas.limit(account, quota());
        Optional<Refusal> refusal =
                limit.isUnlimited() ? Optional.empty() : objection(account, share, origin, limit, now);
        if (refusal.isEmpty()) {
            mails.insert(account, id, share, origin, to, now.plus(WINDOW));
        }
        return refusal;
    }

    private Optional<Refusal> objection(
            AccountId account, MailShare share, MailOrigin origin, QuotaLimit limit, Instant now) {
        Optional<Refusal> ofShare =
                share == MailShare.TENANT ? Optional.empty() : objectionOfShare(account, share, origin, limit, now);
        return ofShare.or(() -> {
            Count all = mails.count(account, null, now);
            return limit.allows(all.mails() + 1)
                    ? Optional.empty()
                    : Optional.of(Quotas.exceeded(quota(), limit, untilRoom(all, now)));
        });
    }

    /** One sender leaves half of a share to the others, and one App a quarter to the Account's other Apps. */
    private Optional<Refusal> objectionOfShare(
            AccountId account, MailShare share, MailOrigin origin, QuotaLimit limit, Instant now) {
        long most = share.of(limit);
        Count spent = mails.count(account, share, now);
        if (spent.mails() >= most) {
            return Optional.of(overPart(limit, most, share.title(), untilRoom(spent, now)));
        }
        long ofSender = Math.max(LEAST_PART, most / 2);
        if (spent.mails() >= ofSender && origin.sender() != null) {
            Count own = mails.countFrom(account, share, origin, now);
            if (own.mails() >= ofSender) {
                return Optional.of(
                        overPart(limit, ofSender, share.title() + " from one user or IP address", untilRoom(own, now)));
            }
        }
        long ofApp = Math.max(LEAST_PART, most * 3 / 4);
        if (spent.mails() >= ofApp && usage.countApps(account) > 1) {
            Count own = mails.countFrom(account, share, new MailOrigin(origin.app(), null), now);
            if (own.mails() >= ofApp) {
                return Optional.of(overPart(limit, ofApp, share.title() + " at one App", untilRoom(own, now)));
            }
        }
        return Optional.empty();
    }

    private Refusal overPart(QuotaLimit limit, long part, String purpose, Duration wait) {
        return Refusal.retryLater(
                Problem.QUOTA_EXCEEDED_FOR_NOW,
                Quotas.explain(quota(), limit) + " Of those mails, " + quota().amount(part) + " may be for " + purpose
                        + ".",
                wait);
    }

    private static Duration untilRoom(Count count, Instant now) {
        return Duration.between(now, requireNonNullElse(count.firstExpiry(), now.plus(WINDOW)));
    }
}
