package dev.latchkey.service.transfer;

import dev.latchkey.config.Settings;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.provider.cache.Broadcasts;
import dev.latchkey.provider.database.BulkUserRepository;
import dev.latchkey.provider.database.ImportRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.passwords.PasswordHasher;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.connection.Connections;
import dev.latchkey.service.event.EventLog;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jboss.logging.Logger;

/** Takes up the imports that wait, and those whose worker has died. */
@Singleton
class ImportWorkers {
    private static final Logger LOG = Logger.getLogger(ImportWorkers.class);
    private static final int AT_ONCE = 2;
    /** A file that ends the node which reads it must not end every node in turn. */
    private static final int MAX_TRIES_WITHOUT_PROGRESS = 3;

    private static final Duration POLL_INTERVAL = Duration.ofSeconds(3);

    /** What a run works with. */
    @Singleton
    record Tools(
            ImportRepository imports,
            BulkUserRepository users,
            HeldFiles files,
            BatchWriter writer,
            Realms realms,
            AppDirectory apps,
            Connections connections,
            PasswordHasher hasher,
            EventLog events,
            Transactions transactions,
            ExecutorService threads,
            Clock clock) {}

    private final Tools tools;
    private final Broadcasts broadcasts;
    private final Settings settings;
    private final Semaphore wakeUps = new Semaphore(0);
    private final ExecutorService workers = Executors.newFixedThreadPool(AT_ONCE, work -> new Thread(work, "import"));
    private volatile boolean stopping;

    ImportWorkers(Tools tools, Broadcasts broadcasts, Settings settings) {
        this.tools = tools;
        this.broadcasts = broadcasts;
        this.settings = settings;
    }

    void start(@Observes StartupEvent event) {
        if (settings.node().works()) {
            broadcasts.listen(Broadcasts.Channel.IMPORTS, id -> wakeUps.release());
            IntStream.range(0, AT_ONCE).forEach(number -> workers.execute(this::work));
        }
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping = true;
        wakeUps.release(AT_ONCE);
        workers.shutdown();
        workers.awaitTermination(5, TimeUnit.SECONDS);
    }

    private void work() {
        try {
            while (!stopping) {
                if (!runNext()) {
                    var unused = wakeUps.tryAcquire(POLL_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean runNext() {
        try {
            Instant now = tools.clock().instant();
            Optional<Import> claimed = tools.imports().claim(now, now.plus(ImportRun.LEASE));
            claimed.ifPresent(this::run);
            return claimed.isPresent();
        } catch (RuntimeException e) {
            LOG.debugf("An import waits for its lease to run out: %s", e.toString());
            return false;
        }
    }

    private void run(Import job) {
        try {
            ImportRun run = new ImportRun(tools, job, () -> stopping);
            if (tools.imports().countTries(job, 1) > MAX_TRIES_WITHOUT_PROGRESS) {
                run.finish(
                        "The server broke off at the same place in this file several times. Split the file, and import its parts.",
                        false);
            } else {
                run.run();
            }
        } catch (ImportRun.Interrupted e) {
            if (stopping) {
                tools.imports().countTries(job, -1);
                tools.imports().lease(job, Instant.EPOCH);
            }
        } catch (Refusal passing) {
            LOG.infof("Import %s pauses: %s", job.id().value(), passing.privateReason());
            tools.imports().countTries(job, -1);
        } catch (RuntimeException e) {
            LOG.errorf(e, "Import %s failed", job.id().value());
            tools.imports()
                    .find(job.appId(), job.id())
                    .ifPresent(current -> new ImportRun(tools, current, () -> false)
                            .finish(
                                    "The import broke off through a fault of the server, whose log has the details.",
                                    false));
        }
    }
}
