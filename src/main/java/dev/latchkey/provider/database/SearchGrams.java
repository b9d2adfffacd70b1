package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The index entries by which any part of a text is found. They are stored, so the function must never change. */
final class SearchGrams {
    private static final int LENGTH = 3;

    private SearchGrams() {}

    /** A word that is too short to have a run of three matches the start of a word. */
    static String pattern(String word) {
        return word.length() < LENGTH ? " " + word : word;
    }

    /** The text starts with a space. */
    static IntStream ofText(AppId app, String text) {
        IntStream initials = IntStream.range(0, text.length() - 1)
                .filter(at -> text.charAt(at) == ' ')
                .map(at -> hash(app, text, at, 2));
        return IntStream.concat(initials, runs(app, text));
    }

    static IntStream ofPattern(AppId app, String pattern) {
        return pattern.length() < LENGTH ? IntStream.of(hash(app, pattern, 0, 2)) : runs(app, pattern);
    }

    /** One entry for these words together, in any order. The label keeps the kinds of entry apart. */
    static int ofWhole(AppId app, String label, List<String> words) {
        String text = label + "\n" + String.join(" ", new TreeSet<>(words));
        return hash(app, text, 0, text.length());
    }

    static Integer[] toArray(IntStream grams) {
        return grams.sorted().distinct().boxed().toArray(Integer[]::new);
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
