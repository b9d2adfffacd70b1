package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.SearchText;
import java.util.stream.IntStream;

/** The index entries by which any part of a text is found. They are stored, so the function must never change. */
final class SearchGrams {
    private static final int LENGTH = 3;

    private SearchGrams() {}

    /** A query that is too short to have a run of three matches the start of a word. */
    static String pattern(SearchText query) {
        String folded = query.folded();
        return folded.length() < LENGTH ? " " + folded : folded;
    }

    static Integer[] ofText(AppId app, String text) {
        String words = " " + text;
        IntStream initials = IntStream.range(0, text.length())
                .filter(at -> words.charAt(at) == ' ')
                .map(at -> hash(app, words, at, 2));
        return IntStream.concat(initials, runs(app, words))
                .sorted()
                .distinct()
                .boxed()
                .toArray(Integer[]::new);
    }

    static Integer[] ofPattern(AppId app, String pattern) {
        return (pattern.length() < LENGTH ? IntStream.of(hash(app, pattern, 0, 2)) : runs(app, pattern))
                .boxed()
                .toArray(Integer[]::new);
    }

    private static IntStream runs(AppId app, String text) {
        return IntStream.rangeClosed(0, text.length() - LENGTH).map(at -> hash(app, text, at, LENGTH));
    }

    /** With the App in it, one App's users do not slow another's search. */
    private static int hash(AppId app, String text, int from, int length) {
        int hash = app.value().hashCode();
        for (int at = from; at < from + length; at++) {
            hash = hash * 1_000_003 + text.charAt(at);
        }
        return hash;
    }
}
