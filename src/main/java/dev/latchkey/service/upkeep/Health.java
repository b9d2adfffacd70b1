package dev.latchkey.service.upkeep;

import dev.latchkey.provider.cache.RedisLink;
import dev.latchkey.provider.database.DatabaseProbe;
import jakarta.inject.Singleton;

/** What this node can reach. It can serve without Redis, but not without PostgreSQL. */
@Singleton
public class Health {
    private final DatabaseProbe database;
    private final RedisLink redis;

    Health(DatabaseProbe database, RedisLink redis) {
        this.database = database;
        this.redis = redis;
    }

    public boolean databaseIsUp() {
        return database.isReachable();
    }

    public boolean redisIsUp() {
        return !redis.isAway();
    }
}
