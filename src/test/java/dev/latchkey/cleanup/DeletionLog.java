package dev.latchkey.cleanup;

import dev.latchkey.support.Database;
import java.util.List;

/** Notes how many rows of a table each transaction deletes, by App. */
final class DeletionLog implements AutoCloseable {
    private final Database database;

    DeletionLog(Database database, String table) {
        this.database = database;
        database.column("""
                CREATE SCHEMA log;
                CREATE TABLE log.deletions (transaction bigint, app_id text, rows bigint);
                CREATE FUNCTION log.note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                    INSERT INTO log.deletions SELECT txid_current(), to_jsonb(gone) ->> 'app_id', count(*) FROM gone GROUP BY 2; RETURN NULL;
                END $$;
                CREATE TRIGGER noted AFTER DELETE ON %s REFERENCING OLD TABLE AS gone EXECUTE FUNCTION log.note()""".formatted(table));
    }

    long largestBatch() {
        return Long.parseLong(
                database.column("SELECT sum(rows) FROM log.deletions GROUP BY transaction ORDER BY 1 DESC")
                        .get(0));
    }

    /** The App of each transaction, in their order. */
    List<String> apps() {
        return database.column("SELECT app_id FROM log.deletions GROUP BY transaction, app_id ORDER BY transaction");
    }

    @Override
    public void close() {
        database.column("DROP SCHEMA log CASCADE");
    }
}
