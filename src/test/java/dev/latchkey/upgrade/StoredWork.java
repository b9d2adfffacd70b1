package dev.latchkey.upgrade;

import static dev.latchkey.support.ServerTest.PASSWORD;
import static dev.latchkey.support.ServerTest.newEmail;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.TestApp;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.HmacUtils;

/** Webhooks and the migration hook, and the mail, deliveries and import that are unfinished when the server stops. */
final class StoredWork {
    private static final int ROWS = 20_000;

    private final Installation site;
    private final TestApp app;
    private volatile boolean backendIsUp;

    StoredWork(Installation site, TestApp app) {
        this.site = site;
        this.app = app;
    }

    void fill() {
        site.store(this::webhook, this::migrationHook);
    }

    /** Comes last, as no mail is delivered from here on. */
    void leaveUnfinished() {
        site.store(this::logoutNotice, this::mail, this::runningImport);
    }

    /** Brings back the relay and the backend, while the server is stopped. */
    void resume() {
        site.mailbox.start();
        backendIsUp = true;
    }

    /** Returns the requests that the backend will have accepted. */
    private List<StandIn.Request> awayUntilUpgrade(String path) {
        List<StandIn.Request> accepted = new CopyOnWriteArrayList<>();
        site.backend.on(path, request -> StandIn.Reply.status(backendIsUp && accepted.add(request) ? 204 : 503));
        return accepted;
    }

    private static StandIn.Request first(List<StandIn.Request> accepted) {
        await().atMost(Duration.ofSeconds(90)).until(() -> !accepted.isEmpty());
        return accepted.get(0);
    }

    private void webhook() {
        List<StandIn.Request> accepted = awayUntilUpgrade("/webhook");
        String secret = app.manage()
                .post("/webhooks", "url", site.backend.url("/webhook"), "events", List.of("user.created"))
                .expect(201)
                .text("secret");
        String email = app.createUser().text("email");
        String id = site.backend.awaitRequests("/webhook", 1).get(0).header("webhook-id");

        site.afterUpgrade("a waiting delivery arrives, with its id and the old secret's signature", () -> {
            await().atMost(Duration.ofSeconds(90))
                    .untilAsserted(() -> assertThat(accepted).anySatisfy(delivery -> {
                        assertThat(delivery.header("webhook-id")).isEqualTo(id);
                        assertThat(delivery.body()).contains(email);
                        expectSigned(delivery, secret);
                    }));
        });
    }

    private void migrationHook() {
        String email = newEmail();
        site.backend.on(
                "/migrate",
                request -> request.body().contains(email)
                        ? StandIn.Reply.json(200, Map.of("id", "42", "email", email, "email_verified", true))
                        : StandIn.Reply.status(401));
        String secret = app.manage()
                .json("PUT", "/migration-hook", "url", site.backend.url("/migrate"))
                .expect(200)
                .text("secret");

        site.afterUpgrade("the migration hook is asked, with the old secret's signature", () -> {
            app.signIn(email);
            expectSigned(site.backend.requests("/migrate").get(0), secret);
        });
    }

    /** Standard Webhooks, "Signature scheme" */
    private static void expectSigned(StandIn.Request request, String secret) {
        byte[] key = Base64.getDecoder().decode(secret.substring("whsec_".length()));
        String signed = request.header("webhook-id") + "." + request.header("webhook-timestamp") + "." + request.body();
        assertThat(request.header("webhook-signature"))
                .isEqualTo("v1," + Base64.getEncoder().encodeToString(new HmacUtils("HmacSHA256", key).hmac(signed)));
    }

    private void logoutNotice() {
        List<StandIn.Request> accepted = awayUntilUpgrade("/logout");
        TestApp other = app.tenant().createApp();
        Answer user = other.createUser();
        other.createClient("backchannel_logout_uri", site.backend.url("/logout"))
                .signIn(user.text("email"));
        other.manage().delete("/users/" + user.text("id") + "/sessions").expect(204);

        site.afterUpgrade("a waiting logout notice arrives", () -> {
            String token = first(accepted).parameters().get("logout_token");
            assertThat(Jwts.claims(token).getSubject()).isEqualTo(user.text("id"));
        });
    }

    private void mail() {
        TestApp other = app.tenant().createApp("sign_up", "invite_only");
        String forgetful = other.createUser().text("email");
        String invited = newEmail();
        site.mailbox.close();
        other.manage().post("/invitations", "email", invited).expect(201);
        other.api().post("/password/forgot", "email", forgetful).expect(202);

        site.afterUpgrade("waiting mail is sent, and its links work", () -> {
            String invitation = site.mailbox.next(invited).token();
            other.api()
                    .post("/sign-up", "email", invited, "password", PASSWORD, "invitation_token", invitation)
                    .expectStep("complete");
            String reset = site.mailbox.next(forgetful).token();
            other.api()
                    .post("/password/reset", "token", reset, "password", ServerTest.OTHER_PASSWORD)
                    .expectStep("complete");
        });
    }

    private void runningImport() {
        TestApp other = app.tenant().createApp();
        String file = IntStream.range(0, ROWS)
                .mapToObj(row -> "user" + row + "@example.com")
                .collect(joining("\n", "email\n", "\n"));
        String id = other.manage()
                .send("POST", "/imports?email_verified=true", "text/csv", file)
                .expect(202)
                .text("id");
        Answer begun = await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(60))
                .until(
                        () -> other.manage().get("/imports/" + id),
                        job -> job.json().path("imported").asInt() > 0);
        assertThat(begun.text("status")).isEqualTo("running");

        site.afterUpgrade("an import goes on where it was, with its options", () -> {
            Answer job = other.awaitImport(id);
            assertThat(List.of(job.text("status"), job.text("imported"), job.text("skipped")))
                    .containsExactly("done", Integer.toString(ROWS), "0");
            assertThat(other.manage().get("/users?query=user" + (ROWS - 1)).each("email_verified"))
                    .containsExactly("true");
        });
    }
}
