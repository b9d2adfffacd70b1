package dev.latchkey.provider.files;

import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.transfer.UnusableFile;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Bounds the memory that the survey of one file spends on the names of its tables and columns. */
final class NameBudget {
    private static final int MAX_NAME_LENGTH = 200;
    private static final int MAX_CHARACTERS = 8_000_000;
    /** A name takes room even if it is short. */
    private static final int CHARACTERS_PER_ENTRY = 40;

    private final Map<Set<String>, Set<String>> kept = new HashMap<>();
    private long spent;

    static String capped(String name) {
        return TypedText.printable(name, MAX_NAME_LENGTH);
    }

    void spend(Collection<String> names) {
        names.forEach(name -> spent += CHARACTERS_PER_ENTRY + name.length());
        if (spent > MAX_CHARACTERS) {
            throw new UnusableFile("The file has too many tables and columns. Export those of the users alone.");
        }
    }

    /** The pages of one list have the same columns, and pay for them once. */
    Set<String> keep(Set<String> columns) {
        return kept.computeIfAbsent(Set.copyOf(columns), names -> {
            spend(names);
            return names;
        });
    }
}
