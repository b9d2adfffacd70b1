package dev.latchkey.controller.management;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaUse;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "Usage")
public record UsageView(List<QuotaView> data) {
    @Schema(name = "Quota")
    public record QuotaView(
            AccountQuota name,

            @Schema(
                    description =
                            "Null if there is no limit. Imports count in bytes, and a hash's cost in milliseconds.")
            @Nullable Long limit,

            @Schema(description = "Null for imported_hash_cost, which applies to each hash alone.") @Nullable Long used) {}

    static UsageView of(List<QuotaUse> uses) {
        return new UsageView(uses.stream()
                .map(use -> new QuotaView(
                        use.quota(),
                        use.limit().isUnlimited() ? null : use.limit().most(),
                        use.used()))
                .toList());
    }
}
