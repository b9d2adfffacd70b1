package dev.latchkey.service.app;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.provider.database.QuotaRepository;
import dev.latchkey.service.quota.QuotaMeter;
import dev.latchkey.service.quota.Quotas;
import jakarta.inject.Singleton;

/** The quota on the number of an Account's Apps. */
@Singleton
class AppQuota implements QuotaMeter {
    private final Quotas quotas;
    private final QuotaRepository repository;

    AppQuota(Quotas quotas, QuotaRepository repository) {
        this.quotas = quotas;
        this.repository = repository;
    }

    @Override
    public AccountQuota quota() {
        return AccountQuota.APPS;
    }

    @Override
    public long used(AccountId account) {
        return repository.countApps(account);
    }

    /** Call it last in the transaction that has inserted an App, so that parallel ones wait only for the count. */
    void check(AccountId account) {
        QuotaLimit limit = quotas.limit(account, AccountQuota.APPS);
        if (limit.isUnlimited()) {
            return;
        }
        repository.lock(account, AccountQuota.APPS);
        if (!limit.allows(used(account))) {
            throw Quotas.exceeded(AccountQuota.APPS, limit);
        }
    }
}
