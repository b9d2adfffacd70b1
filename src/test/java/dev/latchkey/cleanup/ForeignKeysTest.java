package dev.latchkey.cleanup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.ServerTest;
import io.quarkus.test.junit.QuarkusTest;
import org.junit.jupiter.api.Test;

/** The clean-up follows the foreign keys, so these are all that a new table has to get right. */
@QuarkusTest
class ForeignKeysTest extends ServerTest {
    @Test
    void everyTableOfTenantsHangsFromAnAccount() {
        assertThat(database().column("""
                WITH RECURSIVE reached (id) AS (
                    SELECT 'accounts'::regclass::oid UNION
                    SELECT conrelid FROM pg_constraint, reached WHERE confrelid = reached.id AND confdeltype = 'c')
                SELECT relname FROM pg_class
                WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND oid NOT IN (SELECT id FROM reached)"""))
                .as("only the server's own tables have no cascading foreign key")
                .isSubsetOf("cache_changes", "cleanups", "flyway_schema_history", "keks", "nodes", "outbox_holds")
                .contains("keks");
    }

    @Test
    void everyForeignKeyHasAnIndex() {
        assertThat(database().column("""
                SELECT conname FROM pg_constraint WHERE contype = 'f' AND connamespace = 'public'::regnamespace AND NOT EXISTS (
                    SELECT FROM pg_index WHERE indrelid = conrelid AND (indkey::smallint[])[0:cardinality(conkey) - 1] @> conkey
                      AND coalesce(pg_get_expr(indpred, indrelid) = (
                        SELECT '(' || attname || ' IS NOT NULL)' FROM pg_attribute
                        WHERE attrelid = conrelid AND attnum = conkey[cardinality(conkey)]), true))""")).isEmpty();
    }
}
