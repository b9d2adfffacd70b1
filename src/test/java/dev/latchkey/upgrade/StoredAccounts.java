package dev.latchkey.upgrade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;

/** An Account from before there were quotas, and who among its users counts as a stranger. */
record StoredAccounts(Installation site) {
    void fill() {
        site.store(this::quotas);
    }

    private void quotas() {
        Tenant tenant = site.newTenant();
        TestApp app = tenant.createApp();
        String verified = app.createUser().text("email");
        Answer unverified = app.createUser("email_verified", false);

        site.afterUpgrade(
                "an Account has no quota until it is given one, and its verified users are no strangers", () -> {
                    assertThat(tenant.api().get("/account/usage").json().findValues("limit"))
                            .hasSize(6)
                            .allMatch(JsonNode::isNull);
                    assertThat(site.newTenant()
                                    .api()
                                    .get("/account/usage")
                                    .json()
                                    .findValues("limit"))
                            .noneMatch(JsonNode::isNull);

                    String id = tenant.api().get("/account").text("id");
                    assertThat(site.server
                                    .run("latchkey", "account", "quota", id, "mail_to_strangers=0")
                                    .exitCode())
                            .isZero();
                    app.manage()
                            .patch("/users/" + unverified.text("id"), "email_verified", true)
                            .expect(200);
                    app.api()
                            .post("/password/forgot", "email", unverified.text("email"))
                            .expect(202);

                    assertThat(app.forgot(verified).link()).contains("reset");
                    await().untilAsserted(() -> assertThat(app.eventTypes()).contains("mail.failed"));
                    assertThat(site.mailbox.all(unverified.text("email"))).isEmpty();
                });
    }
}
