package dev.latchkey.service.upkeep;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.CacheChangeRepository;
import dev.latchkey.provider.database.ExpiredRows;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.jboss.logging.Logger;

/** Deletes what has expired. Every node may sweep at once, since each skips the rows that another holds. */
@Singleton
class Sweeper {
    private static final Logger LOG = Logger.getLogger(Sweeper.class);
    private static final Duration INTERVAL = Duration.ofMinutes(1);

    private final ExpiredRows expired;
    private final CacheChangeRepository cacheChanges;
    private final Clock clock;
    private volatile Instant lastSweep = Instant.EPOCH;

    Sweeper(ExpiredRows expired, CacheChangeRepository cacheChanges, Clock clock) {
        this.expired = expired;
        this.cacheChanges = cacheChanges;
        this.clock = clock;
    }

    /** The scheduler only ticks; the injected clock decides when a sweep is due. */
    @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void sweep() {
        Instant now = clock.instant();
        if (Duration.between(lastSweep, now).abs().compareTo(INTERVAL) < 0) {
            return;
        }
        lastSweep = now;
        try {
            for (int batches = 0; batches < 1000 && expired.deleteSome(now); batches++) {
                LOG.trace("More expired rows are left");
            }
            cacheChanges.deleteOlderThan(RowCache.LIFE.multipliedBy(2));
        } catch (Refusal refusal) {
            LOG.warnf("Expired rows were not swept: %s", refusal.privateReason());
        }
    }
}
