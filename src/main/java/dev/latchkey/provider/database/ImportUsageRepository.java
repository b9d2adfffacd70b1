package dev.latchkey.provider.database;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.transfer.Import;
import jakarta.inject.Singleton;

/** How many bytes imports keep. Each import's row has its own figures, so whatever deletes it frees them. */
@Singleton
public class ImportUsageRepository {
    /** For an import's own row with its preview, and a few notes. */
    private static final int BYTES_OF_AN_IMPORT = 4096;

    private static final String OF_ACCOUNT =
            " AS bytes FROM imports JOIN apps ON apps.id = app_id WHERE account_id = $1 AND deleted_at IS NULL";

    private final Sql sql;

    ImportUsageRepository(Sql sql) {
        this.sql = sql;
    }

    public void setSize(Import job, long size) {
        sql.update("UPDATE imports SET size = $3 WHERE app_id = $1 AND id = $2", job.appId(), job.id(), size);
    }

    public void addKept(Import job, long bytes) {
        if (bytes > 0) {
            sql.update(
                    "UPDATE imports SET kept = kept + $3 WHERE app_id = $1 AND id = $2", job.appId(), job.id(), bytes);
        }
    }

    /** Those that are arriving, waiting, running or held for a confirmation. */
    public long ofFiles(AccountId account) {
        return sum(
                "SELECT coalesce(sum(size), 0)::bigint" + OF_ACCOUNT
                        + " AND (status = 'running' OR held_until IS NOT NULL)",
                account);
    }

    public long ofReports(AccountId account) {
        return sum("SELECT coalesce(sum(kept + " + BYTES_OF_AN_IMPORT + "), 0)::bigint" + OF_ACCOUNT, account);
    }

    private long sum(String statement, AccountId account) {
        return sql.one(row -> row.number("bytes"), statement, account).orElseThrow();
    }
}
