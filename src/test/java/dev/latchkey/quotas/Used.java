package dev.latchkey.quotas;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Tenant;

/** What GET /v1/account/usage says. */
final class Used {
    private Used() {}

    static JsonNode quota(Tenant tenant, String name) {
        return tenant.api()
                .get("/account/usage")
                .expect(200)
                .json()
                .get("data")
                .valueStream()
                .filter(quota -> quota.get("name").asText().equals(name))
                .findFirst()
                .orElseThrow();
    }

    static long mail(Tenant tenant) {
        return quota(tenant, "mail_to_strangers").get("used").longValue();
    }
}
