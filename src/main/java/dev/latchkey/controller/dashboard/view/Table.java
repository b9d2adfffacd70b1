package dev.latchkey.controller.dashboard.view;

import java.util.List;
import java.util.function.Function;

/**
 * One page of a list.
 *
 * @param advice what to do while it has no rows
 * @param older the address of the next page, or nothing
 */
public record Table(List<String> headings, List<List<Cell>> rows, String advice, String older) implements Block {
    public static <T> Table of(List<T> items, List<String> headings, Function<T, List<Cell>> row, String advice) {
        return new Table(headings, items.stream().map(row).toList(), advice, "");
    }

    public String heading(int column) {
        return headings.get(column);
    }
}
