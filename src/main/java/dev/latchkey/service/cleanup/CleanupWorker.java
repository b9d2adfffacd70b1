package dev.latchkey.service.cleanup;

import dev.latchkey.config.Settings;
import dev.latchkey.model.cleanup.Cleanup;
import dev.latchkey.provider.cache.Broadcasts;
import dev.latchkey.provider.database.CleanupRepository;
import dev.latchkey.service.upkeep.Pace;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** One thread that gives each Account a batch in turn, however many clean-ups it has. It wakes on a notice, and also polls. */
@Singleton
class CleanupWorker {
    private static final Logger LOG = Logger.getLogger(CleanupWorker.class);
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);

    private final CleanupRepository queue;
    private final Cleanups cleanups;
    private final Broadcasts broadcasts;
    private final Settings settings;
    private final Semaphore wakeUps = new Semaphore(0);
    private final Thread thread = new Thread(this::work, "clean-up");
    private volatile boolean stopping;
    private String lastAccount = "";

    CleanupWorker(CleanupRepository queue, Cleanups cleanups, Broadcasts broadcasts, Settings settings) {
        this.queue = queue;
        this.cleanups = cleanups;
        this.broadcasts = broadcasts;
        this.settings = settings;
    }

    void start(@Observes StartupEvent event) {
        if (settings.node().works()) {
            broadcasts.listen(Broadcasts.Channel.CLEANUPS, kind -> wakeUps.release());
            thread.start();
        }
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping = true;
        wakeUps.release();
        thread.join(TimeUnit.SECONDS.toMillis(2));
    }

    private void work() {
        try {
            while (!stopping) {
                wakeUps.drainPermits();
                Pace pace = Pace.startBatch();
                if (doNext()) {
                    pace.rest();
                } else {
                    var unused = wakeUps.tryAcquire(POLL_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean doNext() {
        try {
            Optional<Cleanup> next = queue.nextAfter(lastAccount)
                    .or(() -> lastAccount.isEmpty() ? Optional.empty() : queue.nextAfter(""));
            lastAccount = next.map(Cleanup::account).orElse("");
            // As the server's work: waiting behind one Account's requests would hold up all the others' clean-ups.
            next.ifPresent(cleanups::doSome);
            return next.isPresent();
        } catch (RuntimeException e) {
            LOG.debugf("The clean-ups cannot be read: %s", e.toString());
            return false;
        }
    }
}
