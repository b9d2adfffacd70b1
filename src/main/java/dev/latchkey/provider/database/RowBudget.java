package dev.latchkey.provider.database;

import dev.latchkey.model.Footprint;
import io.vertx.sqlclient.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Keeps the first rows of one result, until they take its bytes. The others are dropped as they arrive. */
final class RowBudget implements UnaryOperator<Row> {
    private final List<Columns> kept = new ArrayList<>();
    private long bytesLeft;
    private boolean whole = true;

    RowBudget(long bytes) {
        this.bytesLeft = bytes;
    }

    /** The driver collects what this returns, so it gets the first row in the place of each. */
    @Override
    public Row apply(Row row) {
        // A row is weighed only when another follows, which spares the many results of one row.
        if (whole && !kept.isEmpty()) {
            Row last = kept.get(kept.size() - 1).row();
            for (int column = 0; column < last.size(); column++) {
                bytesLeft -= Footprint.of(last.getValue(column));
            }
            whole = bytesLeft > 0;
        }
        if (whole) {
            kept.add(new Columns(row, 0));
        }
        return kept.get(0).row();
    }

    List<Columns> rows() {
        return kept;
    }

    /** Frees the heap before a wait. */
    void discard() {
        kept.clear();
    }

    boolean isWhole() {
        return whole;
    }
}
