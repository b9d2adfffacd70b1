package dev.latchkey.provider.database;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.turns.Owner;
import jakarta.inject.Singleton;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The quotas that the operator has set for single Accounts, and what it takes to enforce them. */
@Singleton
public class QuotaRepository {
    private final Sql sql;

    QuotaRepository(Sql sql) {
        this.sql = sql;
    }

    public CompletableFuture<Optional<Map<AccountQuota, QuotaLimit>>> lookUp(AccountId account) {
        return sql.lookUpOne(
                Owner.of(account), QuotaRepository::limits, "SELECT quotas FROM accounts WHERE id = $1", account);
    }

    public CompletableFuture<Optional<AccountId>> lookUpAccountOf(AppId app) {
        return sql.lookUpOne(
                sql.ownerOf(app),
                row -> row.value("account_id", AccountId::new),
                "SELECT account_id FROM apps WHERE id = $1 AND account_id IS NOT NULL",
                app);
    }

    /** Makes transactions take turns at counting one Account's use, until they end. */
    public void lock(AccountId account, AccountQuota quota) {
        sql.lock(AppId.PLATFORM, () -> account.value() + " " + quota.wireName());
    }

    public long countApps(AccountId account) {
        return sql.one(
                        row -> row.number("count"),
                        "SELECT count(*) FROM apps WHERE account_id = $1 AND deleted_at IS NULL",
                        account)
                .orElseThrow();
    }

    /** Without a limit, the Account goes back to the default. */
    public void set(AccountId account, AccountQuota quota, @Nullable QuotaLimit limit) {
        sql.update(
                "UPDATE accounts SET quotas = jsonb_strip_nulls(quotas || jsonb_build_object($2::text, $3::text)) WHERE id = $1",
                account,
                quota,
                limit == null ? null : limit.text());
    }

    private static Map<AccountQuota, QuotaLimit> limits(Columns row) {
        JsonNode stored = row.document("quotas", JsonNode.class);
        Map<AccountQuota, QuotaLimit> limits = new EnumMap<>(AccountQuota.class);
        for (AccountQuota quota : AccountQuota.values()) {
            if (stored.has(quota.wireName())) {
                limits.put(
                        quota,
                        QuotaLimit.parse(quota, stored.path(quota.wireName()).asText()));
            }
        }
        return Map.copyOf(limits);
    }
}
