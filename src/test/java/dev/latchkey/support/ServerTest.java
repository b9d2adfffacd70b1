package dev.latchkey.support;

import static org.awaitility.Awaitility.await;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import io.quarkus.arc.Arc;
import io.quarkus.test.common.QuarkusTestResource;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;

/** The base of the tests that talk HTTP to one shared server. Each makes its own tenants, so none depends on another. */
@QuarkusTestResource(TestServer.class)
public abstract class ServerTest {
    public static final String PASSWORD = "velvet otter climbs 47";
    public static final String OTHER_PASSWORD = "quiet marble lantern 92";

    @AfterEach
    void resetClock() {
        TestClock.reset();
    }

    /** All tests together sign up more tenants than one server allows in an hour. */
    @AfterEach
    void resetSignUpMail() {
        Arc.container()
                .instance(RateLimits.class)
                .get()
                .clear(Limit.MAIL_PER_APP, AppId.PLATFORM, Purpose.SIGN_UP::wireName);
    }

    protected static Mailbox mailbox() {
        return TestServer.mailbox;
    }

    protected static Tenant newTenant() {
        return Tenant.signUp(TestServer.url, mailbox());
    }

    protected static TestApp newApp(Object... settings) {
        return newTenant().createApp(settings);
    }

    protected static Database database() {
        return new Database(TestServer.deployment.database());
    }

    /** Returns once the outbox holds no mail that is still to be sent, so that a test can assert that none came. */
    protected static void awaitOutbox(TestApp app) {
        await().pollInterval(Duration.ofMillis(20))
                .until(() -> database().count("outbox WHERE app_id = ? AND kind IN ('mail', 'reset_request')", app.id())
                        == 0);
    }

    public static String newEmail() {
        return "person" + Math.abs(ThreadLocalRandom.current().nextLong()) + "@example.com";
    }

    /** Makes the calls at the same moment. */
    public static <T> List<T> atOnce(int count, IntFunction<T> call) {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        CyclicBarrier start = new CyclicBarrier(count);
        try {
            return IntStream.range(0, count)
                    .mapToObj(i -> CompletableFuture.supplyAsync(
                            () -> {
                                try {
                                    start.await();
                                } catch (InterruptedException | BrokenBarrierException e) {
                                    throw new IllegalStateException(e);
                                }
                                return call.apply(i);
                            },
                            threads))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
        } finally {
            threads.shutdown();
        }
    }
}
