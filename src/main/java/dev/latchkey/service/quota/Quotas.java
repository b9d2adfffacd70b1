package dev.latchkey.service.quota;

import dev.latchkey.config.QuotaDefaults;
import dev.latchkey.config.Settings;
import dev.latchkey.model.Futures;
import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.QuotaRepository;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The limits in force, from a cache. A miss reads beside the caller's transaction, so all of it may be called in one. */
@Singleton
public class Quotas {
    private final QuotaRepository repository;
    private final QuotaDefaults defaults;
    private final RowCache<Map<AccountQuota, QuotaLimit>> ownLimits;
    private final RowCache<AccountId> accountsOfApps;

    Quotas(QuotaRepository repository, Settings settings, CacheInvalidation invalidation) {
        this.repository = repository;
        this.defaults = settings.quotas();
        this.ownLimits = new RowCache<>("quotas", 10_000, invalidation);
        this.accountsOfApps = new RowCache<>("accounts-of-apps", 10_000, invalidation);
    }

    public QuotaLimit limit(AccountId account, AccountQuota quota) {
        return setFor(account).getOrDefault(quota, defaults.of(quota));
    }

    public QuotaLimit limit(App app, AccountQuota quota) {
        return limitOfApp(app.accountId(), quota);
    }

    public QuotaLimit limit(AppId app, AccountQuota quota) {
        return limitOfApp(accountOf(app).orElse(null), quota);
    }

    /** Empty for the platform App, and for one whose creation has not committed. */
    public Optional<AccountId> accountOf(AppId app) {
        return app.equals(AppId.PLATFORM)
                ? Optional.empty()
                : Futures.await(accountsOfApps.get(app.value(), () -> repository.lookUpAccountOf(app)));
    }

    /** Those of the Account's limits that are not the server's defaults. */
    public Map<AccountQuota, QuotaLimit> setFor(AccountId account) {
        return Futures.await(ownLimits.get(account.value(), () -> repository.lookUp(account)))
                .orElse(Map.of());
    }

    /** Call it inside a transaction. Without a limit, the Account goes back to the default. */
    public void set(AccountId account, AccountQuota quota, @Nullable QuotaLimit limit) {
        repository.set(account, quota, limit);
        ownLimits.invalidate(account.value());
    }

    /** The 403 for what an Account holds, and must give up to make room. */
    public static Refusal exceeded(AccountQuota quota, QuotaLimit limit) {
        return Refusal.of(Problem.QUOTA_EXCEEDED, explain(quota, limit));
    }

    /** The 429 for what passes with time. */
    public static Refusal exceeded(AccountQuota quota, QuotaLimit limit, Duration wait) {
        return Refusal.retryLater(Problem.QUOTA_EXCEEDED_FOR_NOW, explain(quota, limit), wait);
    }

    public static String explain(AccountQuota quota, QuotaLimit limit) {
        return "This would exceed the Account's quota of " + quota.describe(limit.most()) + " (" + quota.wireName()
                + "). The operator of this server can raise it.";
    }

    /** The platform App is the operator's own. But anyone may be its user, so its sessions have the default cap. */
    private QuotaLimit limitOfApp(@Nullable AccountId account, AccountQuota quota) {
        if (account != null) {
            return limit(account, quota);
        }
        return quota == AccountQuota.SESSIONS_PER_USER ? defaults.of(quota) : QuotaLimit.UNLIMITED;
    }
}
