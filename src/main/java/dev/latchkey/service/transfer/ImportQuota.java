package dev.latchkey.service.transfer;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.provider.database.ImportUsageRepository;
import dev.latchkey.service.quota.QuotaMeter;
import dev.latchkey.service.quota.Quotas;
import jakarta.inject.Singleton;
import java.util.function.LongConsumer;

/** The disk that an Account's imports take: their files while they are held, and their reports for as long as those last. */
@Singleton
class ImportQuota implements QuotaMeter {
    private final ImportUsageRepository usage;
    private final Quotas quotas;

    ImportQuota(ImportUsageRepository usage, Quotas quotas) {
        this.usage = usage;
        this.quotas = quotas;
    }

    @Override
    public AccountQuota quota() {
        return AccountQuota.STORED_IMPORTS;
    }

    @Override
    public long used(AccountId account) {
        return usage.ofReports(account) + usage.ofFiles(account);
    }

    /**
     * Takes each size that an upload reaches before its bytes are stored, and refuses the one that is too much. The size is
     * written first and the sum read after, so of two uploads at once at least one sees the other.
     */
    LongConsumer meterFor(AccountId account, Import upload) {
        QuotaLimit limit = quotas.limit(account, quota());
        long reports = limit.isUnlimited() ? 0 : usage.ofReports(account);
        return size -> {
            usage.setSize(upload, size);
            if (!limit.isUnlimited() && !limit.allows(reports + usage.ofFiles(account))) {
                throw Quotas.exceeded(quota(), limit);
            }
        };
    }
}
