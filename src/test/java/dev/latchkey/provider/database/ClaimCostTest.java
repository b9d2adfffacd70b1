package dev.latchkey.provider.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.model.outbox.Route;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestClock;
import io.quarkus.arc.Arc;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Counts the pages that one message costs from its insert to its delete, in a transaction that no worker sees. */
@FullTier
@QuarkusTest
class ClaimCostTest extends ServerTest {
    private static final MessageKind KIND = MessageKind.BACK_CHANNEL_LOGOUT;

    private static <T> T bean(Class<T> type) {
        return Arc.container().instance(type).get();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "due at one endpoint | 100000 | '0'     | 'back_channel_logout/busy/1/app/endpoint/'",
                "not yet due         | 100000 | '1 day' | NULL",
                "one for an Account  | 10000  | '0'     | 'back_channel_logout/' || n || '/1/app/endpoint/'"
            })
    void aMessageCostsTheSameWhateverIsWaiting(String name, int rows, String dueIn, String queue) {
        AppId app = new AppId(newApp().id());
        Sql sql = bean(Sql.class);
        database().column("VACUUM FULL ANALYZE outbox");

        bean(Transactions.class).run(() -> {
            sql.update("SET LOCAL plan_cache_mode = force_generic_plan");
            pagesForOneMessage(app);
            sql.update("""
                    INSERT INTO outbox (id, app_id, kind, payload, attempts, created_at, due_at, queue)
                    SELECT 'msg_' || left(md5(n::text), 24), $1, $2, '', 0, now(), now() + interval %s, %s FROM generate_series(1, %d) n""".formatted(dueIn, queue, rows), app, KIND);

            assertThat(pagesForOneMessage(app))
                    .as("with the plans of an empty table")
                    .isLessThan(200);
            sql.update("ANALYZE outbox");
            assertThat(pagesForOneMessage(app)).as("with fresh statistics").isLessThan(200);
            sql.update("SET LOCAL plan_cache_mode = force_custom_plan");
            assertThat(pagesForOneMessage(app)).as("with custom plans").isLessThan(200);

            long before = pagesRead();
            assertThat(bean(OutboxRepository.class).depth(KIND)).isBetween(rows / 2L, rows * 2L);
            assertThat(pagesRead() - before).as("for the metrics").isLessThan(1200);
            sql.update("DELETE FROM outbox WHERE app_id = $1", app);
        });
        database().column("VACUUM ANALYZE outbox");
    }

    private static long pagesForOneMessage(AppId app) {
        OutboxRepository messages = bean(OutboxRepository.class);
        OutboxQueueRepository queues = bean(OutboxQueueRepository.class);
        Instant now = TestClock.now();
        QueuePath lane = QueuePath.of(KIND);
        long before = pagesRead();
        QueuePath queue = messages.insert(Route.of(KIND, app), MessageId.random(), new Sealed("AAAA"), now);
        return bean(IndexPlans.class).get(() -> {
            queues.promoteSome(KIND, now);
            QueuePath first = queues.find(lane, lane.value()).orElseThrow().next();
            queues.lockHead(first, now);
            queues.find(lane, first.end());
            OutboxMessage message = queues.lease(queues.lockHead(queue, now).orElseThrow(), now.plusSeconds(30))
                    .message();
            messages.oldest(KIND);
            assertThat(messages.delete(message)).isTrue();
            return pagesRead() - before;
        });
    }

    private static long pagesRead() {
        return bean(Sql.class).one(row -> row.number("pages"), """
                        SELECT sum(pg_stat_get_xact_blocks_fetched(oid))::bigint AS pages FROM pg_class WHERE relname LIKE 'outbox%'""").orElseThrow();
    }
}
