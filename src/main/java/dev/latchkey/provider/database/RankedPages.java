package dev.latchkey.provider.database;

import dev.latchkey.model.list.Cursor;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Pages through several lists that share no row, one after the other, each from newest to oldest. A cursor ends in its list's rank. */
final class RankedPages {
    private static final Pattern RANKED = Pattern.compile("([0-9]+\\..+)\\.([0-9])");

    private RankedPages() {}

    static Page<Columns> page(List<Function<PageRequest, Page<Columns>>> lists, PageRequest request) {
        int first = 0;
        Cursor from = request.cursor();
        if (from != null) {
            Matcher ranked = RANKED.matcher(from.value());
            first = ranked.matches() ? Math.min(Integer.parseInt(ranked.group(2)), lists.size() - 1) : lists.size() - 1;
            from = ranked.matches() ? new Cursor(ranked.group(1)) : from;
        }
        List<Columns> rows = new ArrayList<>();
        int rankOfLast = first;
        for (int rank = first; rank < lists.size(); rank++) {
            int room = request.limit() - rows.size();
            // With no room left, one row tells whether there is another page.
            Page<Columns> page = lists.get(rank).apply(new PageRequest(Math.max(room, 1), rank == first ? from : null));
            if (page.data().isEmpty()) {
                continue;
            }
            if (room > 0) {
                rows.addAll(page.data());
                rankOfLast = rank;
            }
            if (room == 0 || page.nextCursor() != null) {
                Columns last = rows.get(rows.size() - 1);
                return new Page<>(rows, Cursor.after(last.time("created_at"), last.text("id") + "." + rankOfLast));
            }
        }
        return Page.of(rows);
    }
}
