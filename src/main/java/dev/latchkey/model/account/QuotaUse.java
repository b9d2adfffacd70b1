package dev.latchkey.model.account;

import org.jspecify.annotations.Nullable;

/**
 * One quota of an Account, and how much of it is in use.
 *
 * @param used null for a quota that is only checked against each thing as it comes in
 * @param isDefault false if the limit is set for this Account alone
 */
public record QuotaUse(
        AccountQuota quota, QuotaLimit limit, @Nullable Long used, boolean isDefault) {}
