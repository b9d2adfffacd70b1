package dev.latchkey.quotas;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.dashboard.Crawl;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Operator;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class AppQuotaTest extends ServerTest {
    @Test
    void parallelCreationsStopAtTheQuotaAndADeletionMakesRoom() {
        Tenant tenant = newTenant();
        Operator.setQuota(tenant, "apps", 3);

        List<Answer> answers = atOnce(8, i -> tenant.api().post("/apps", "name", "App " + i));

        assertThat(answers).filteredOn(answer -> answer.status() == 201).hasSize(3);
        assertThat(answers)
                .filteredOn(answer -> answer.status() != 201)
                .allSatisfy(answer -> assertThat(
                                answer.expectProblem(403, "quota_exceeded").text("detail"))
                        .contains("3 Apps", "operator"));
        List<String> ids = tenant.api().get("/apps").each("id");
        assertThat(ids).hasSize(3);
        tenant.api().delete("/apps/" + ids.get(0)).expect(204);
        tenant.createApp();
        Operator.setQuota(tenant, "apps", "unlimited");
        tenant.createApp();
    }

    @Test
    void usageShowsInTheApiAndOnTheDashboard() {
        Tenant tenant = newApp().tenant();
        Operator.setQuota(tenant, "waiting_deliveries", "unlimited");

        assertThat(tenant.api().get("/account/usage").each("name"))
                .containsExactly(
                        "apps",
                        "mail_to_strangers",
                        "stored_imports",
                        "waiting_deliveries",
                        "sessions_per_user",
                        "imported_hash_cost");
        assertThat(Used.quota(tenant, "apps")).hasToString("{\"name\":\"apps\",\"limit\":1000,\"used\":1}");
        assertThat(Used.quota(tenant, "waiting_deliveries").get("limit").isNull())
                .isTrue();
        assertThat(Crawl.signIn(tenant)
                        .open(TestServer.url + "/dashboard/account")
                        .text())
                .contains("1 of 1,000", "4 GiB", "Up to 1,500 ms");
    }
}
