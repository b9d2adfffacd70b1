package dev.latchkey.provider.database;

import dev.latchkey.model.Futures;
import jakarta.inject.Singleton;
import java.util.concurrent.TimeUnit;

@Singleton
public class DatabaseProbe {
    private final Sql sql;

    DatabaseProbe(Sql sql) {
        this.sql = sql;
    }

    public boolean isReachable() {
        return Futures.await(sql.lookUp(row -> true, "SELECT 1")
                .orTimeout(2, TimeUnit.SECONDS)
                .handle((rows, failure) -> failure == null));
    }
}
