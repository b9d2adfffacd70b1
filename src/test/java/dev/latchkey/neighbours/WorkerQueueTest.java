package dev.latchkey.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.service.workers.WorkerThreads;
import dev.latchkey.service.workers.WorkerThreads.Pacing;
import dev.latchkey.support.Flood;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** With all of one Account's worker threads taken, which requests wait for them and which do not. */
@QuarkusTest
class WorkerQueueTest extends ServerTest {
    private final TestApp noisy = newApp();
    private final TestApp quiet = newApp();
    private final Owner owner =
            Owner.of(new AccountId(noisy.tenant().api().get("/account").text("id")));
    private final CompletableFuture<Boolean> released = new CompletableFuture<>();

    @Inject
    WorkerThreads threads;

    @AfterEach
    void release() {
        released.complete(true);
    }

    @Test
    void theVisitorsOfAllItsAppsWaitAndItsManagersDoNot() {
        TestApp sibling = noisy.tenant().createApp();
        String email = sibling.createUser().text("email");
        occupy(() -> threads.reserve(owner, Pacing.NEVER));
        List<Flood> waiting = List.of(
                Flood.of(1, i -> sibling.trySignIn(email, PASSWORD)),
                Flood.of(1, i -> noisy.http().get("/sign-in")),
                Flood.of(
                        1,
                        i -> noisy.http()
                                .basic(noisy.clientId(), noisy.clientSecret())
                                .form("/oauth2/revoke", "token", "none")));

        quiet.signIn(quiet.createUser().text("email"));
        noisy.manage().delete("/users/" + noisy.createUser().text("id")).expect(204);
        noisy.machineToken().expect(200);

        assertAnsweredOnlyAfterRelease(waiting);
    }

    @Test
    void managementCallsWaitByWhoMakesThemAndNotByTheAppThatTheyName() {
        Http script = noisy.tenant().apiAs(noisy.tenant().createCredential(List.of("apps:read"), null));
        Surfer dashboard = new Surfer();
        dashboard
                .open(TestServer.url + "/dashboard")
                .signIn(noisy.tenant().owner().email());
        String email = noisy.createUser().text("email");
        occupy(() -> threads.reserveForManager(owner, Pacing.NEVER));
        List<Flood> waiting = List.of(
                Flood.of(1, i -> noisy.manage().get("/users")),
                Flood.of(1, i -> script.get("/apps")),
                Flood.of(
                        1,
                        i -> dashboard
                                .open(TestServer.url + "/dashboard/account")
                                .answer()));

        quiet.tenant().api().get("/apps/" + noisy.id()).expect(404);
        Http.to(TestServer.url).bearer("nonsense").get("/v1/apps/" + noisy.id()).expect(401);
        quiet.signIn(quiet.createUser().text("email"));
        noisy.signIn(email);

        assertAnsweredOnlyAfterRelease(waiting);
    }

    private void occupy(Supplier<CompletableFuture<Executor>> reserve) {
        for (int i = 0; i < 200; i++) {
            reserve.get().thenAccept(thread -> thread.execute(released::join));
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theThreadsOfAnAccountGiveWayOnceItIsBusyBesideAQuietOne() {
        Supplier<Integer> nice =
                () -> RelyingParty.unchecked(() -> Integer.parseInt(Files.readString(Path.of("/proc/thread-self/stat"))
                        .replaceFirst(".*\\) ", "")
                        .split(" ")[16]));
        int usual = threads.submit(owner, nice).join();
        IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .forEach(i -> threads.submit(owner, released::join));

        assertThat(threads.submit(Owner.of(AccountId.random()), nice).join()).isEqualTo(usual);
        assertThat(Stream.generate(() -> threads.submit(owner, nice).join())
                        .limit(100L * Runtime.getRuntime().availableProcessors())
                        .distinct())
                .containsExactly(usual, Math.min(19, usual + 10));
        assertThat(threads.submit(owner, Pacing.NEVER, nice).join()).isEqualTo(usual);
        assertThat(threads.submit(Owner.of(AccountId.random()), nice).join()).isEqualTo(usual);
    }

    private void assertAnsweredOnlyAfterRelease(List<Flood> waiting) {
        waiting.forEach(call -> assertThat(call.answeredSoFar()).isEmpty());
        release();
        waiting.forEach(call -> call.finish().get(0).expect(200));
    }
}
