package dev.latchkey.provider.files;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads several tables of one file in turn, each in a pass of its own, since a dump has them in any order. */
final class TableRows implements Rows {
    private final Iterator<String> rest;
    private final Opener opener;
    private Rows current;
    private RawRow.Part part;

    interface Opener {
        Rows open(String table) throws IOException;
    }

    TableRows(List<String> tables, Opener opener) throws IOException {
        this.rest = tables.iterator();
        this.opener = opener;
        this.current = opener.open(rest.next());
        this.part = rest.hasNext() ? RawRow.Part.USER : RawRow.Part.ALONE;
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        RawRow row = current.next();
        while (row == null && rest.hasNext()) {
            current = opener.open(rest.next());
            part = RawRow.Part.ADDITION;
            row = current.next();
        }
        return row == null ? null : row.as(part);
    }
}
