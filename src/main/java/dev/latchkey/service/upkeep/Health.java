package dev.latchkey.service.upkeep;

import dev.latchkey.provider.cache.RedisLink;
import dev.latchkey.provider.database.DatabaseLink;
import jakarta.inject.Singleton;

/** What this node can reach. It can serve without Redis, but not without PostgreSQL. */
@Singleton
public class Health {
    private final DatabaseLink database;
    private final RedisLink redis;

    Health(DatabaseLink database, RedisLink redis) {
        this.database = database;
        this.redis = redis;
    }

    public boolean databaseIsUp() {
        return database.isUp();
    }

    public boolean redisIsUp() {
        return !redis.isAway();
    }
}
