package dev.latchkey.provider.database;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.list.Cursor;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.turns.Owner;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs statements for the repositories, and writes value types as their columns hold them. */
@Singleton
class Sql {
    private final Transactions transactions;
    private final DatabaseLink link;
    private final LargeResults largeResults;
    private final PreparedStatements prepared = new PreparedStatements();

    /** An App never changes its Account. */
    private final Cache<AppId, Owner> owners =
            Caffeine.newBuilder().maximumSize(20_000).executor(Runnable::run).build();

    Sql(Transactions transactions, DatabaseLink link, LargeResults largeResults) {
        this.transactions = transactions;
        this.link = link;
        this.largeResults = largeResults;
    }

    /** The parameter for a jsonb column that may be null. */
    static @Nullable String document(@Nullable Object value) {
        return value == null ? null : Json.write(value);
    }

    /** For calls from an event loop, which works for nobody in particular. Apps that have not been read yet share one part. */
    Owner ownerOf(AppId app) {
        Owner known = owners.getIfPresent(app);
        return known == null ? Owner.UNKNOWN.as(app.value()) : known;
    }

    void rememberOwner(App app) {
        owners.put(app.id(), Owner.of(app).as(app.id().value()));
    }

    /** The number of rows that the statement touched. */
    int update(String sql, @Nullable Object... parameters) {
        return Futures.await(execute(transactions.client(), sql, parameters)).rowCount();
    }

    /** Puts transactions in one order where there is no row to lock. */
    void lock(AppId app, TextValue name) {
        update("SELECT 1 FROM pg_advisory_xact_lock(hashtextextended($1, 0))", app.value() + " " + name.value());
    }

    /** One statement for many rows: $1 is their owner, and each further parameter is a column of them, as text. */
    <T> void forAll(String sql, TextValue owner, List<T> rows, List<Function<T, @Nullable Object>> columns) {
        if (!rows.isEmpty()) {
            update(
                    sql,
                    Stream.concat(
                                    Stream.of(owner),
                                    columns.stream()
                                            .map(column -> rows.stream()
                                                    .map(row -> Objects.toString(toColumn(column.apply(row)), null))
                                                    .toArray(String[]::new)))
                            .toArray());
        }
    }

    <T> List<T> list(Function<Columns, T> mapper, String sql, @Nullable Object... parameters) {
        return read(Long.MAX_VALUE, sql, parameters).rows().stream().map(mapper).toList();
    }

    /** For a batch whose size on the heap nobody knows beforehand. It throws {@link LargeResults.TooLarge}. */
    <T> List<T> batch(Function<Columns, T> mapper, String sql, @Nullable Object... parameters) {
        RowBudget result = read(LargeResults.LARGE_BYTES, sql, parameters);
        if (!result.isWhole()) {
            throw new LargeResults.TooLarge();
        }
        return result.rows().stream().map(mapper).toList();
    }

    /** As many of the first rows as make a small result, for a caller who goes on from the last. */
    <T> List<T> first(Function<Columns, T> mapper, String sql, @Nullable Object... parameters) {
        return within(LargeResults.SMALL_BYTES, sql, parameters).rows().stream()
                .map(mapper)
                .toList();
    }

    /** All rows if they make a small result, which takes no turn. */
    <T> Optional<List<T>> ifSmall(Function<Columns, T> mapper, String sql, @Nullable Object... parameters) {
        return Optional.of(within(LargeResults.SMALL_BYTES, sql, parameters))
                .filter(RowBudget::isWhole)
                .map(result -> result.rows().stream().map(mapper).toList());
    }

    <T> Optional<T> one(Function<Columns, T> mapper, String sql, @Nullable Object... parameters) {
        return list(mapper, sql, parameters).stream().findFirst();
    }

    /** Reads committed rows without blocking, outside any transaction of the caller. */
    <T> CompletableFuture<List<T>> lookUp(
            Owner owner, Function<Columns, T> mapper, String sql, @Nullable Object... parameters) {
        return execute(link.pools().lookups().statementsOf(owner), sql, parameters)
                .thenApply(rows -> map(rows, mapper));
    }

    /** Runs a statement that stands alone and may write, without blocking. */
    <T> CompletableFuture<Optional<T>> submit(
            Owner owner, Function<Columns, T> mapper, String sql, @Nullable Object... parameters) {
        return execute(link.pools().work().statementsOf(owner), sql, parameters)
                .thenApply(rows -> map(rows, mapper).stream().findFirst());
    }

    <T> CompletableFuture<Optional<T>> lookUpOne(
            Owner owner, Function<Columns, T> mapper, String sql, @Nullable Object... parameters) {
        return lookUp(owner, mapper, sql, parameters)
                .thenApply(rows -> rows.stream().findFirst());
    }

    /** One page of the rows that match, from newest to oldest. It ends early if they are huge. */
    <T> Page<T> page(Function<Columns, T> mapper, String table, Where where, PageRequest request) {
        where.after(request.cursor());
        String sql = "SELECT * FROM " + table + where.sql() + " ORDER BY created_at DESC, id DESC LIMIT ";
        RowBudget result = read(LargeResults.LARGE_BYTES, sql + where.bind(request.limit() + 1), where.parameters());
        List<Columns> rows = result.rows();
        List<T> data = rows.stream().limit(request.limit()).map(mapper).toList();
        if (result.isWhole() && rows.size() <= request.limit()) {
            return new Page<>(data, null);
        }
        Columns last = rows.get(data.size() - 1);
        return new Page<>(data, Cursor.after(last.time("created_at"), last.text("id")));
    }

    /** A query that turns out to be large is run again in a turn. Any other statement may have written, and runs once. */
    private RowBudget read(long maxBytes, String sql, @Nullable Object... parameters) {
        if (largeResults.needsTurn() && sql.stripLeading().startsWith("SELECT")) {
            RowBudget small = within(LargeResults.SMALL_BYTES, sql, parameters);
            if (small.isWhole()) {
                return small;
            }
            small.discard();
            largeResults.awaitTurn();
        }
        return within(maxBytes, sql, parameters);
    }

    private RowBudget within(long maxBytes, String sql, @Nullable Object... parameters) {
        RowBudget budget = new RowBudget(maxBytes);
        Futures.await(execute(transactions.client(), budget, sql, parameters));
        return budget;
    }

    private CompletableFuture<RowSet<Row>> execute(Statements client, String sql, @Nullable Object... parameters) {
        return execute(client, UnaryOperator.identity(), sql, parameters);
    }

    private CompletableFuture<RowSet<Row>> execute(
            Statements client, UnaryOperator<Row> onArrival, String sql, @Nullable Object... parameters) {
        Tuple tuple = Tuple.tuple();
        for (Object parameter : parameters) {
            tuple.addValue(toColumn(parameter));
        }
        return link.call(() -> prepared.execute(client, sql, tuple, onArrival));
    }

    private static <T> List<T> map(RowSet<Row> rows, Function<Columns, T> mapper) {
        List<T> mapped = new ArrayList<>(rows.size());
        rows.forEach(row -> mapped.add(mapper.apply(new Columns(row, 0))));
        return mapped;
    }

    private static @Nullable Object toColumn(@Nullable Object value) {
        if (value instanceof TextValue text) {
            return text.value();
        }
        if (value instanceof WireName constant) {
            return constant.wireName();
        }
        if (value instanceof byte[] bytes) {
            return io.vertx.core.buffer.Buffer.buffer(bytes);
        }
        if (value instanceof Instant time) {
            return time.atOffset(ZoneOffset.UTC);
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(Sql::toColumn).toArray(String[]::new);
        }
        return value;
    }
}
