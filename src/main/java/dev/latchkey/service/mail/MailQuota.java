package dev.latchkey.service.mail;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.MailShare;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.user.Email;
import dev.latchkey.provider.database.QuotaRepository;
import dev.latchkey.provider.database.StrangerMailRepository;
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

    private final StrangerMailRepository mails;
    private final Quotas quotas;
    private final QuotaRepository locks;
    private final Clock clock;

    MailQuota(StrangerMailRepository mails, Quotas quotas, QuotaRepository locks, Clock clock) {
        this.mails = mails;
        this.quotas = quotas;
        this.locks = locks;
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
            locks.lock(account, quota());
        }
    }

    /** Counts the mail, or else returns why it may not be sent. */
    Optional<Refusal> take(AccountId account, MailShare share, Email to, MessageId id) {
        Instant now = clock.instant();
        QuotaLimit limit = quotas.limit(account, quota());
        Optional<Refusal> refusal = limit.isUnlimited() ? Optional.empty() : objection(account, share, limit, now);
        if (refusal.isEmpty()) {
            mails.insert(account, id, share, to, now.plus(WINDOW));
        }
        return refusal;
    }

    private Optional<Refusal> objection(AccountId account, MailShare share, QuotaLimit limit, Instant now) {
        if (share != MailShare.TENANT) {
            StrangerMailRepository.Count own = mails.count(account, share, now);
            if (own.mails() >= share.of(limit)) {
                return Optional.of(Refusal.retryLater(
                        Problem.QUOTA_EXCEEDED_FOR_NOW,
                        Quotas.explain(quota(), limit) + " Of those mails, " + quota().amount(share.of(limit))
                                + " may be for " + share.title() + ".",
                        untilRoom(own, now)));
            }
        }
        StrangerMailRepository.Count all = mails.count(account, null, now);
        return limit.allows(all.mails() + 1)
                ? Optional.empty()
                : Optional.of(Quotas.exceeded(quota(), limit, untilRoom(all, now)));
    }

    private static Duration untilRoom(StrangerMailRepository.Count count, Instant now) {
        return Duration.between(now, requireNonNullElse(count.firstExpiry(), now.plus(WINDOW)));
    }
}
