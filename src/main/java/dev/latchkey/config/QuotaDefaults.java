package dev.latchkey.config;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.WireName;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** The quotas of every Account for which the operator has set none of its own. */
public record QuotaDefaults(Map<AccountQuota, QuotaLimit> changed) {
    static final QuotaDefaults SHIPPED = new QuotaDefaults(Map.of());

    /** Reads a list such as "apps=10,stored_imports=8GiB". The word "unlimited" in it lifts those that it does not name. */
    static QuotaDefaults parse(String text) {
        Map<AccountQuota, QuotaLimit> changed = new EnumMap<>(AccountQuota.class);
        boolean lifted = false;
        for (String entry : text.replaceAll("\\s*=\\s*", "=").split("\\s*[,\\s]\\s*", -1)) {
            if (entry.equalsIgnoreCase("unlimited")) {
                lifted = true;
                continue;
            }
            String[] parts = entry.split("=", 2);
            AccountQuota quota = WireName.find(AccountQuota.class, parts[0].toLowerCase(Locale.ROOT))
                    .filter(known -> parts.length == 2)
                    .orElseThrow(() -> new InvalidValue("must be unlimited, or a list such as apps=10 with the names "
                            + WireName.choices(AccountQuota.values()) + ", not '" + entry + "'"));
            if (changed.put(quota, QuotaLimit.parse(quota, parts[1])) != null) {
                throw new InvalidValue("names " + quota.wireName() + " twice");
            }
        }
        if (lifted) {
            for (AccountQuota quota : AccountQuota.values()) {
                changed.putIfAbsent(quota, QuotaLimit.UNLIMITED);
            }
        }
        return new QuotaDefaults(Map.copyOf(changed));
    }

    public QuotaLimit of(AccountQuota quota) {
        return changed.getOrDefault(quota, quota.shipped());
    }
}
