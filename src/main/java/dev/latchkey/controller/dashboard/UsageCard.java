package dev.latchkey.controller.dashboard;

import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Gauges;
import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaUse;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.service.quota.Usage;
import jakarta.inject.Singleton;

/** The Account's quotas and their use. */
@Singleton
class UsageCard {
    private final Usage usage;

    UsageCard(Usage usage) {
        this.usage = usage;
    }

    Card of(AccountId account) {
        return Card.of(
                "Usage",
                "Across all of your Apps. The operator of this server can raise a quota.",
                new Gauges(usage.of(account).stream().map(UsageCard::gauge).toList()));
    }

    private static Gauges.Gauge gauge(QuotaUse use) {
        return switch (use.quota()) {
            case APPS -> gauge(use, "Apps", "Deleting one makes room at once.");
            case MAIL_TO_STRANGERS ->
                gauge(
                        use,
                        "Mail to strangers",
                        "In the last 24 hours, to people who have not confirmed their address here.");
            case STORED_IMPORTS -> gauge(use, "Stored imports", "Uploaded files and their reports.");
            case WAITING_DELIVERIES ->
                gauge(use, "Waiting deliveries", "Webhook calls that have yet to reach your endpoints.");
            case SESSIONS_PER_USER ->
                gauge(use, "Sessions per user", "One more ends that user's least recently used session.");
            case IMPORTED_HASH_COST ->
                gauge(use, "Cost of an imported password hash", "The estimated time to check one password.");
        };
    }

    private static Gauges.Gauge gauge(QuotaUse use, String label, String hint) {
        AccountQuota quota = use.quota();
        Long used = use.used();
        long most = use.limit().most();
        if (use.limit().isUnlimited()) {
            return new Gauges.Gauge(label, hint, used == null ? "No limit" : quota.amount(used) + ", no limit", null);
        }
        if (used == null) {
            return new Gauges.Gauge(label, hint, "Up to " + quota.amount(most), null);
        }
        int percent = used >= most ? 100 : (int) (100.0 * used / most);
        return new Gauges.Gauge(label, hint, quota.amount(used) + " of " + quota.amount(most), percent);
    }
}
