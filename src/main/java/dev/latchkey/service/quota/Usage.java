package dev.latchkey.service.quota;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaUse;
import dev.latchkey.model.id.AccountId;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.List;

/** Gathers from the areas how much of each quota an Account uses. */
@Singleton
public class Usage {
    private final Quotas quotas;
    private final Instance<QuotaMeter> meters;

    Usage(Quotas quotas, Instance<QuotaMeter> meters) {
        this.quotas = quotas;
        this.meters = meters;
    }

    public List<QuotaUse> of(AccountId account) {
        return Arrays.stream(AccountQuota.values())
                .map(quota -> new QuotaUse(
                        quota,
                        quotas.limit(account, quota),
                        meters.stream()
                                .filter(meter -> meter.quota() == quota)
                                .findFirst()
                                .map(meter -> meter.used(account))
                                .orElse(null),
                        !quotas.setFor(account).containsKey(quota)))
                .toList();
    }
}
