package dev.latchkey.service.upkeep;

import dev.latchkey.config.Settings;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.CacheChangeRepository;
import dev.latchkey.provider.database.ExpiredRows;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jboss.logging.Logger;

/**
 * Deletes what has expired, and events that are past their retention. Tables take turns, and each is swept from both ends, so
 * that one tenant's backlog holds up neither the rows that expired before it nor those that have expired since.
 */
@Singleton
class Sweeper implements Chore {
    private static final Logger LOG = Logger.getLogger(Sweeper.class);

    /** While some tables have a backlog, the others are looked at this often. */
    private static final Duration LOOK_AGAIN = Duration.ofSeconds(10);

    private final ExpiredRows expired;
    private final CacheChangeRepository cacheChanges;
    private final Settings settings;
    private final Clock clock;
    private final Set<ExpiredRows.Table> unfinished = new LinkedHashSet<>();
    private Instant lastLook = Instant.EPOCH;
    private boolean newest;

    Sweeper(ExpiredRows expired, CacheChangeRepository cacheChanges, Settings settings, Clock clock) {
        this.expired = expired;
        this.cacheChanges = cacheChanges;
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public boolean doSome() {
        Instant now = clock.instant();
        if (unfinished.isEmpty() || Duration.between(lastLook, now).abs().compareTo(LOOK_AGAIN) >= 0) {
            lastLook = now;
            cacheChanges.deleteOlderThan(RowCache.LIFE.multipliedBy(2));
            unfinished.addAll(ExpiredRows.TABLES);
            if (settings.eventRetentionDays() > 0) {
                unfinished.add(ExpiredRows.EVENTS);
            }
        }
        newest = !newest;
        unfinished.removeIf(table -> !deleteSome(table, now));
        return !unfinished.isEmpty();
    }

    private boolean deleteSome(ExpiredRows.Table table, Instant now) {
        Instant upTo =
                table.equals(ExpiredRows.EVENTS) ? now.minus(Duration.ofDays(settings.eventRetentionDays())) : now;
        Pace pace = Pace.startBatch();
        try {
            boolean more = expired.deleteSome(table, upTo, newest);
            if (more) {
                pace.rest();
            }
            return more;
        } catch (Refusal busy) {
            LOG.debugf("The sweep of %s waits for the next round: %s", table.name(), busy.privateReason());
            return false;
        }
    }
}
