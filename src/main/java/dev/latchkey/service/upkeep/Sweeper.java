package dev.latchkey.service.upkeep;

import dev.latchkey.config.Settings;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.CacheChangeRepository;
import dev.latchkey.provider.database.ExpiredRows;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Deletes what has expired, and events that are past their retention. */
@Singleton
class Sweeper implements Chore {
    private final ExpiredRows expired;
    private final CacheChangeRepository cacheChanges;
    private final Settings settings;
    private final Clock clock;

    Sweeper(ExpiredRows expired, CacheChangeRepository cacheChanges, Settings settings, Clock clock) {
        this.expired = expired;
        this.cacheChanges = cacheChanges;
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public boolean doSome() {
        Instant now = clock.instant();
        cacheChanges.deleteOlderThan(RowCache.LIFE.multipliedBy(2));
        boolean moreEvents = settings.eventRetentionDays() > 0
                && expired.deleteSomeEvents(now.minus(Duration.ofDays(settings.eventRetentionDays())));
        return expired.deleteSome(now) || moreEvents;
    }
}
