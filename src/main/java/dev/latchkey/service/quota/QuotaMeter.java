package dev.latchkey.service.quota;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.id.AccountId;

/** A bean by which the area that enforces a quota reports its use. A tenant can ask at any time, so keep the answer cheap. */
public interface QuotaMeter {
    AccountQuota quota();

    /** In the quota's unit, across the Account's Apps. For a quota on single things, it is the highest of them. */
    long used(AccountId account);
}
