package dev.latchkey.provider.files;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.text.Name;
import dev.latchkey.model.transfer.UnusableFile;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One of the lists of rows in a file that may have several. The columns go by their plain names. */
record Table(String name, Set<String> columns) {
    private static final Pattern USERS = Pattern.compile("(?i)(.*?)users?");
    private static final String ADDITIONS = "(?i)identities|accounts?|mfa_factors";
    private static final int MAX_NAMED = 25;

    /** The names of the tables to read, in order: that of the users, and then those that add ways in to them. */
    static List<String> choose(Collection<Table> tables, @Nullable Name wanted, Consumer<String> warn) {
        Table users = usersAmong(tables, wanted);
        // An addition names its user by id alone, so it must be of the same schema or prefix as their table.
        Matcher prefix = USERS.matcher(users.name());
        List<String> chosen = Stream.concat(
                        Stream.of(users),
                        tables.stream()
                                .filter(table -> table.isAddition()
                                        && prefix.matches()
                                        && table.name()
                                                .matches(Pattern.quote(prefix.group(1)) + "(?:" + ADDITIONS + ")")))
                .map(Table::name)
                .distinct()
                .toList();
        List<Table> others =
                tables.stream().filter(table -> !chosen.contains(table.name())).toList();
        if (!others.isEmpty()) {
            warn.accept("The users were read from " + String.join(" and ", chosen)
                    + ", which the option table changes. These were left out: " + namesOf(others) + ".");
        }
        return chosen;
    }

    boolean hasUsers() {
        return (FieldNames.hasEmail(columns) || name.equals("users")) && !isAddition();
    }

    boolean isAddition() {
        return FieldNames.isAddition(columns);
    }

    private static Table usersAmong(Collection<Table> tables, @Nullable Name wanted) {
        if (wanted != null) {
            String name = wanted.value().toLowerCase(Locale.ROOT);
            List<Table> exact = tables.stream()
                    .filter(table -> table.name().equalsIgnoreCase(name))
                    .toList();
            return only(
                    exact.isEmpty()
                            ? tables.stream()
                                    .filter(table -> table.name()
                                            .toLowerCase(Locale.ROOT)
                                            .endsWith("." + name))
                                    .toList()
                            : exact,
                    "The option table must name one of the file's tables, which are " + namesOf(tables) + ".");
        }
        List<Table> left = tables.stream().filter(Table::hasUsers).toList();
        if (left.isEmpty()) {
            return only(
                    tables.stream().filter(Table::isAddition).toList(),
                    "No table in the file has a column for the address, such as email. Its tables are "
                            + namesOf(tables) + ". Export that of the users too.");
        }
        for (Predicate<Table> likelier : List.<Predicate<Table>>of(
                table -> USERS.matcher(table.name()).matches(),
                table -> FieldNames.hasPassword(table.columns()),
                table -> table.name().matches("(?i)(.*\\.)?users?"))) {
            left = left.stream().anyMatch(likelier)
                    ? left.stream().filter(likelier).toList()
                    : left;
        }
        if (left.size() > 1) {
            throw undecided(left);
        }
        return left.get(0);
    }

    static UnusableFile undecided(List<Table> tables) {
        return new UnusableFile(
                "The file may have users in " + namesOf(tables) + ". Choose one with the option table.");
    }

    private static Table only(List<Table> tables, String otherwise) {
        if (tables.size() != 1) {
            throw new UnusableFile(otherwise);
        }
        return tables.get(0);
    }

    private static String namesOf(Collection<Table> tables) {
        return tables.stream().limit(MAX_NAMED).map(Table::name).collect(joining(", "))
                + (tables.size() > MAX_NAMED ? " and " + (tables.size() - MAX_NAMED) + " more" : "");
    }
}
