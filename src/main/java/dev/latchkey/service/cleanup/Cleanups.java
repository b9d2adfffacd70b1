package dev.latchkey.service.cleanup;

import dev.latchkey.model.Futures;
import dev.latchkey.model.cleanup.Cleanup;
import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.provider.cache.Broadcasts;
import dev.latchkey.provider.database.AppRepository;
import dev.latchkey.provider.database.CleanupRepository;
import dev.latchkey.provider.database.Transactions;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import org.jboss.logging.Logger;

/** Queues clean-ups, and does their batches. Each batch is one short transaction, so any node can go on after any of them. */
@Singleton
public class Cleanups {
    private static final Logger LOG = Logger.getLogger(Cleanups.class);
    private static final Duration RETRY_WHEN_BUSY = Duration.ofSeconds(1);
    private static final Duration RETRY_AFTER_FAULT = Duration.ofMinutes(1);

    private final CleanupRepository cleanups;
    private final Instance<CleanupHandler> handlers;
    private final AppRepository apps;
    private final Transactions transactions;
    private final Broadcasts broadcasts;
    private final Clock clock;

    Cleanups(
            CleanupRepository cleanups,
            Instance<CleanupHandler> handlers,
            AppRepository apps,
            Transactions transactions,
            Broadcasts broadcasts,
            Clock clock) {
        this.cleanups = cleanups;
        this.handlers = handlers;
        this.apps = apps;
        this.transactions = transactions;
        this.broadcasts = broadcasts;
        this.clock = clock;
    }

    public void add(AppId app, CleanupKind kind, TextValue subject) {
        add(app, kind, subject, Map.of());
    }

    /**
     * Call it in the transaction that marks the subject. The caller does the first batch right after its commit, so that of
     * something small no row is left by the time of the reply.
     */
    public void add(AppId app, CleanupKind kind, TextValue subject, Object details) {
        Cleanup cleanup = cleanups.insert(app, kind, subject, Json.write(details), clock.instant());
        transactions.afterCommit(() -> {
            if (doSome(cleanup)) {
                broadcasts.publish(Broadcasts.Channel.CLEANUPS, kind.wireName());
            }
        });
    }

    /** Says whether more may be left. A batch that fails is tried again later, and is not the caller's concern. */
    boolean doSome(Cleanup cleanup) {
        try {
            return transactions.get(
                    () -> cleanups.beginBatch(cleanup).map(this::doBatch).orElse(true));
        } catch (Refusal busy) {
            LOG.debugf("The clean-up of %s must wait: %s", cleanup.subject(), busy.privateReason());
            postpone(cleanup, RETRY_WHEN_BUSY);
        } catch (RuntimeException e) {
            LOG.errorf(e, "The clean-up of %s failed, and will be tried again", cleanup.subject());
            postpone(cleanup, RETRY_AFTER_FAULT);
        }
        return true;
    }

    private boolean doBatch(Cleanup cleanup) {
        boolean more = handlers.stream()
                .filter(handler -> handler.kind() == cleanup.kind())
                .findFirst()
                .map(handler -> Futures.await(apps.lookUp(cleanup.appId()))
                        .map(app -> handler.doSome(app, cleanup))
                        .orElse(false))
                .orElseGet(() -> cleanups.deleteSomeRows(cleanup));
        if (more) {
            cleanups.postpone(cleanup, Duration.ZERO);
        } else {
            cleanups.delete(cleanup);
        }
        return more;
    }

    private void postpone(Cleanup cleanup, Duration wait) {
        try {
            cleanups.postpone(cleanup, wait);
        } catch (Refusal databaseAway) {
            LOG.debugf("The clean-up of %s stays due: %s", cleanup.subject(), databaseAway.privateReason());
        }
    }
}
