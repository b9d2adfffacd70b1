package dev.latchkey.service.account;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.AccountSummary;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.provider.database.SuspensionRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.quota.Quotas;
import dev.latchkey.service.quota.Suspensions;
import dev.latchkey.service.user.UserRemoval;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the operator of the server does to an Account. No tenant can reach it. */
@Singleton
public class AccountModeration {
    private final SuspensionRepository repository;
    private final Suspensions suspensions;
    private final Quotas quotas;
    private final UserRemoval removal;
    private final AppDirectory apps;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;

    AccountModeration(
            SuspensionRepository repository,
            Suspensions suspensions,
            Quotas quotas,
            UserRemoval removal,
            AppDirectory apps,
            EventLog events,
            Transactions transactions,
            Clock clock) {
        this.repository = repository;
        this.suspensions = suspensions;
        this.quotas = quotas;
        this.removal = removal;
        this.apps = apps;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** Without a limit, the Account goes back to the server's default. */
    public record QuotaChange(AccountQuota quota, @Nullable QuotaLimit limit) {}

    /** False if it is suspended already. */
    public boolean suspend(AccountId id) {
        return transactions.get(
                () -> announce(id, repository.suspend(id, clock.instant()), EventType.ACCOUNT_SUSPENDED));
    }

    /** False if it is not suspended. */
    public boolean resume(AccountId id) {
        return transactions.get(() -> announce(id, repository.resume(id, clock.instant()), EventType.ACCOUNT_RESUMED));
    }

    public void changeQuotas(AccountId id, List<QuotaChange> changes) {
        transactions.run(() -> {
            for (QuotaChange change : changes) {
                QuotaLimit limit = change.limit();
                quotas.set(id, change.quota(), limit);
                events.record(
                        id,
                        EventType.ACCOUNT_QUOTA_CHANGED,
                        EventData.target(id).because(change.quota()).detailed(limit == null ? "default" : limit.text()),
                        Caller.SYSTEM);
            }
        });
    }

    /** The Account's own events go with it, so this one is the platform App's. */
    public void delete(AccountSummary account) {
        App platform = apps.get(AppId.PLATFORM);
        transactions.run(() -> {
            removal.delete(platform, account.ownerId(), Caller.SYSTEM);
            events.record(AppId.PLATFORM, EventType.ACCOUNT_DELETED, EventData.target(account.id()), Caller.SYSTEM);
        });
    }

    private boolean announce(AccountId id, boolean changed, EventType type) {
        if (changed) {
            suspensions.invalidate(id);
            events.record(id, type, EventData.target(id), Caller.SYSTEM);
        }
        return changed;
    }
}
