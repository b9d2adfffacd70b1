package dev.latchkey.support;

import dev.latchkey.provider.cache.Broadcasts;
import io.quarkus.arc.Arc;

/**
 * Does to the shared server what `./latchkey account` does, without the seconds that a process takes to start.
 */
public final class Operator {
    private Operator() {}

    /** The limit is a number or "unlimited". It is in force when this returns. */
    public static void setQuota(Tenant tenant, String quota, Object limit) {
        String account = accountOf(tenant);
        database()
                .column(
                        "UPDATE accounts SET quotas = quotas || jsonb_build_object(?::text, ?::text) WHERE id = ?",
                        quota,
                        limit.toString(),
                        account);
        announce("quotas " + account);
    }

    public static String accountOf(Tenant tenant) {
        return database()
                .column(
                        "SELECT a.id FROM accounts a JOIN users u ON u.id = a.owner_id WHERE u.email = ?",
                        tenant.owner().email())
                .get(0);
    }

    private static void announce(String cacheKey) {
        Arc.container().instance(Broadcasts.class).get().publish(Broadcasts.Channel.CACHE, cacheKey);
    }

    private static Database database() {
        return new Database(TestServer.deployment.database());
    }
}
