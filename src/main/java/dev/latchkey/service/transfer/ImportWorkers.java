package dev.latchkey.service.transfer;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.Settings;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turns;
import dev.latchkey.provider.cache.Broadcasts;
import dev.latchkey.provider.database.BulkUserRepository;
import dev.latchkey.provider.database.ImportRepository;
import dev.latchkey.provider.database.ImportUsageRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.passwords.PasswordHasher;
import dev.latchkey.provider.threads.LowPriorityThreads;
import dev.latchkey.service.app.AppDirectory;
import dev.latchkey.service.connection.Connections;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.quota.Quotas;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/** Takes up the imports that wait, and those whose worker has died. Accounts take turns batch by batch. */
@Singleton
class ImportWorkers {
    private static final Logger LOG = Logger.getLogger(ImportWorkers.class);
    private static final int AT_ONCE = 2;

    /** Each holds its file's reader in memory, and belongs to another Account. */
    private static final int MAX_OPEN = 8;

    private static final int REMEMBERED_ACCOUNTS = 1000;
    /** A file that ends the node which reads it must not end every node in turn. */
    private static final int MAX_TRIES_WITHOUT_PROGRESS = 3;

    private static final Duration POLL_INTERVAL = Duration.ofSeconds(3);

    /** What a run works with. */
    @Singleton
    record Tools(
            ImportRepository imports,
            ImportUsageRepository usage,
            BulkUserRepository users,
            SearchIndexing indexing,
            HeldFiles files,
            ImportRemoval removal,
            BatchWriter writer,
            Realms realms,
            AppDirectory apps,
            Connections connections,
            PasswordHasher hasher,
            Quotas quotas,
            EventLog events,
            Transactions transactions,
            LowPriorityThreads threads,
            Clock clock) {}

    private final Tools tools;
    private final Broadcasts broadcasts;
    private final Settings settings;
    private final Semaphore wakeUps = new Semaphore(0);
    private final Semaphore places = new Semaphore(MAX_OPEN);
    private final ExecutorService workers =
            Executors.newCachedThreadPool(work -> LowPriorityThreads.newThread(work, "import"));
    private final ImportTurn.Node node = new ImportTurn.Node(
            Turns.of("an import worker", AT_ONCE, 1).withQueue(MAX_OPEN, Duration.ofHours(1)),
            new AtomicBoolean(),
            new AtomicBoolean());

    /** From the one that was served longest ago. */
    private final Set<AccountId> served = new LinkedHashSet<>();

    ImportWorkers(Tools tools, Broadcasts broadcasts, Settings settings) {
        this.tools = tools;
        this.broadcasts = broadcasts;
        this.settings = settings;
    }

    void start(@Observes StartupEvent event) {
        if (settings.node().works()) {
            broadcasts.listen(Broadcasts.Channel.IMPORTS, id -> wakeUps.release());
            workers.execute(this::dispatch);
        }
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        node.stopping().set(true);
        wakeUps.release();
        workers.shutdown();
        workers.awaitTermination(5, TimeUnit.SECONDS);
    }

    private void dispatch() {
        try {
            while (!node.stopping().get()) {
                wakeUps.drainPermits();
                if (!openNext()) {
                    var unused = wakeUps.tryAcquire(POLL_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean openNext() {
        try {
            Instant now = tools.clock().instant();
            boolean full = places.availablePermits() == 0;
            node.placeWanted().set(full && tools.imports().anyClaimable(now));
            Instant leaseEnd = now.plus(ImportTurn.LEASE);
            Optional<Import> claimed =
                    full ? Optional.empty() : tools.imports().claim(List.copyOf(served), now, leaseEnd);
            claimed.ifPresent(job -> open(job, leaseEnd));
            return claimed.isPresent();
        } catch (RuntimeException e) {
            LOG.debugf("An import waits for its lease to run out: %s", e.toString());
            return false;
        }
    }

    private void open(Import job, Instant leaseEnd) {
        App app = tools.apps().get(job.appId());
        AccountId account = requireNonNull(app.accountId());
        served.remove(account);
        served.add(account);
        if (served.size() > REMEMBERED_ACCOUNTS) {
            served.remove(served.iterator().next());
        }
        Owner owner = Owner.of(app).as("imports");
        places.acquireUninterruptibly();
        workers.execute(() -> {
            try (ImportTurn turn = new ImportTurn(node, tools, job, owner, leaseEnd)) {
                owner.run(() -> run(job, turn));
            } catch (RuntimeException e) {
                LOG.debugf("An import waits for its lease to run out: %s", e.toString());
            } finally {
                places.release();
                wakeUps.release();
            }
        });
    }

    private void run(Import job, ImportTurn turn) {
        try {
            long tries = tools.imports().countTries(job, 1);
            turn.awaitTurn();
            ImportRun run = new ImportRun(tools, job, turn);
            if (tries > MAX_TRIES_WITHOUT_PROGRESS) {
                run.finish(
                        "The server broke off at the same place in this file several times. Split the file, and import its parts.",
                        false);
            } else {
                run.run();
            }
        } catch (ImportTurn.Interrupted e) {
            tools.imports().countTries(job, -1);
            turn.endLease();
        } catch (Refusal passing) {
            LOG.infof("Import %s pauses: %s", job.id().value(), passing.privateReason());
            tools.imports().countTries(job, -1);
        } catch (RuntimeException e) {
            LOG.errorf(e, "Import %s failed", job.id().value());
            tools.imports()
                    .find(job.appId(), job.id())
                    .ifPresent(current -> new ImportRun(tools, current, turn)
                            .finish(
                                    "The import broke off through a fault of the server, whose log has the details.",
                                    false));
        }
    }
}
