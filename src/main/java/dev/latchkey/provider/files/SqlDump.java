package dev.latchkey.provider.files;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.transfer.UnusableFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of one table in the COPY and INSERT statements of pg_dump, mysqldump or SQLite's .dump. No statement is run. */
final class SqlDump implements Rows {
    private static final Pattern CONSTRAINT =
            Pattern.compile("(?i)constraint|primary|unique|foreign|check|fulltext|spatial");
    private static final int MAX_TABLES = 5000;

    private final SqlTokens tokens;
    private final boolean isMySql;
    private final String wanted;
    private final Map<String, List<String>> created = new HashMap<>();
    private final Map<String, Table> filled = new LinkedHashMap<>();
    private final Set<String> databasesWithUsers = new HashSet<>();
    private final NameBudget budget = new NameBudget();
    private String used = "";
    private List<String> columns = List.of();
    private Place place = Place.BETWEEN_STATEMENTS;
    private boolean changesRows;

    private enum Place {
        BETWEEN_STATEMENTS,
        IN_COPY,
        BEFORE_VALUES,
        AFTER_VALUES
    }

    private SqlDump(TextFile file, boolean isMySql, String wanted) throws IOException {
        this.tokens = new SqlTokens(file.open(), isMySql);
        this.isMySql = isMySql;
        this.wanted = wanted;
    }

    static Rows open(TextFile file, @Nullable Name table, Consumer<String> warn) throws IOException {
        if (SqlDialects.isSqlServer(file.head())) {
            throw new UnusableFile(
                    "This is a script of SQL Server, which is not read. Save the table of users as CSV.");
        }
        SqlDump survey = survey(file, SqlDialects.isMySql(file.head()));
        if (survey.filled.isEmpty()) {
            throw new UnusableFile(
                    "This SQL has no COPY or INSERT … VALUES as PostgreSQL, MySQL or SQLite writes them. Dump the users' rows and not their schema alone, or save them as CSV.");
        }
        if (survey.changesRows) {
            warn.accept("The file's UPDATE and DELETE statements were not run.");
        }
        if (survey.filled.values().stream().allMatch(found -> found.columns().isEmpty())) {
            throw new UnusableFile(
                    "The dump does not name its columns. Dump it with its CREATE TABLE, or with pg_dump --column-inserts or mysqldump --complete-insert.");
        }
        if (table == null && survey.databasesWithUsers.size() > 1) {
            throw Table.undecided(
                    survey.filled.values().stream().filter(Table::hasUsers).toList());
        }
        return new TableRows(
                Table.choose(survey.filled.values(), table, warn), name -> new SqlDump(file, survey.isMySql, name));
    }

    private static SqlDump survey(TextFile file, boolean isMySql) throws IOException {
        // No table is without a name, so this reads to the end.
        SqlDump survey = new SqlDump(file, isMySql, "");
        try {
            survey.next();
        } catch (UnusableFile unusable) {
            if (!survey.tokens.needsBackslashEscapes()) {
                throw unusable;
            }
        }
        return survey.tokens.needsBackslashEscapes() ? survey(file, true) : survey;
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        RawRow row = null;
        while (row == null) {
            if (place != Place.BETWEEN_STATEMENTS) {
                row = place == Place.IN_COPY ? copied() : inserted();
            } else if (!readsStatement()) {
                return null;
            }
        }
        return row;
    }

    /** Stops where the wanted rows begin. False at the end of the file. */
    private boolean readsStatement() throws IOException {
        SqlTokens.Token first = tokens.next();
        changesRows |= first.is("update") || first.is("delete");
        if (first.is("copy")) {
            copy(target(tokens.next()));
        } else if (first.is("insert") || first.is("replace")) {
            insert(target(tokens.skip("low_priority|delayed|ignore|or|replace|into")));
        } else if (first.is("create")) {
            create();
        } else if (first.is("use")) {
            used = nameOf(tokens.next());
        } else {
            tokens.finish(first);
        }
        return first.kind() != SqlTokens.Kind.END;
    }

    /** A table with its columns, and the token after them. */
    private record Target(String name, List<String> columns, SqlTokens.Token after) {}

    private Target target(SqlTokens.Token first) throws IOException {
        String name = nameOf(first);
        SqlTokens.Token after = first.endsStatement() ? first : tokens.next();
        // After USE, the first of two names is a database. After psql's connect, it is a schema.
        String database = used.isEmpty() || after.is(".") ? tokens.connected() : used;
        for (; after.is("."); after = tokens.next()) {
            name = NameBudget.capped(name + "." + nameOf(tokens.next()));
        }
        name = database.isEmpty() ? name : database + "." + name;
        if (!after.is("(")) {
            return new Target(name, created.getOrDefault(name, List.of()), after);
        }
        List<String> names = tokens.list().items().stream()
                .filter(item -> !item.isEmpty() && !isConstraint(item.get(0)))
                .map(item -> nameOf(item.get(0)))
                .toList();
        return new Target(name, names, tokens.next());
    }

    private boolean isConstraint(SqlTokens.Token first) {
        return first.kind() == SqlTokens.Kind.WORD
                && (CONSTRAINT.matcher(first.text()).matches() || (isMySql && (first.is("key") || first.is("index"))));
    }

    private void create() throws IOException {
        SqlTokens.Token kind = tokens.skip("unlogged|temporary|temp");
        if (kind.text().matches("(?i)unique|index|database|schema|sequence|type|extension")) {
            tokens.finish(kind);
            return;
        }
        if (!kind.is("table")) {
            // A trigger or a rule has an INSERT of its own.
            while (!kind.endsStatement()) {
                kind = tokens.next();
            }
            return;
        }
        Target table = target(tokens.skip("if|not|exists"));
        created.put(table.name(), table.columns());
        count(table);
        tokens.finish(table.after());
    }

    private void copy(Target table) throws IOException {
        SqlTokens.Token source = table.after().is("from") ? tokens.next() : table.after();
        if (!source.is("stdin")) {
            tokens.finish(source);
            return;
        }
        if (!tokens.next().endsStatement()) {
            throw new UnusableFile(
                    "The COPY in line " + source.line()
                            + " has options, and only its default format is read. Import its rows as a CSV file with a header.");
        }
        tokens.restOfLine();
        if (table.name().equals(wanted)) {
            enter(Place.IN_COPY, table);
            return;
        }
        while (copyLine() != null) {
            remember(table);
        }
    }

    private void insert(Target table) throws IOException {
        SqlTokens.Token keyword = table.after().is("overriding") ? tokens.skip("system|user|value") : table.after();
        boolean hasValues = keyword.is("values") || keyword.is("value");
        if (!table.name().isEmpty() && (hasValues || !table.columns().isEmpty())) {
            remember(table);
        }
        if (wanted.isEmpty() || !table.name().equals(wanted)) {
            tokens.finish(keyword);
            return;
        }
        enter(Place.BEFORE_VALUES, table);
        if (!hasValues) {
            tokens.putBack(keyword);
        }
    }

    private void enter(Place rows, Target table) {
        place = rows;
        columns = table.columns();
    }

    private void remember(Target table) {
        if (!filled.containsKey(table.name())) {
            count(table);
            Table found = new Table(table.name(), FieldNames.plain(table.columns()));
            filled.put(table.name(), found);
            if (found.hasUsers()) {
                databasesWithUsers.add(used + tokens.connected());
            }
        }
    }

    private void count(Target table) {
        budget.spend(table.columns());
        if (Math.max(created.size(), filled.size()) > MAX_TABLES) {
            throw new UnusableFile("The dump has too many tables. Dump those of the users alone.");
        }
    }

    /** Null after the last row. */
    private @Nullable String copyLine() throws IOException {
        String line = tokens.restOfLine();
        if (line == null) {
            throw SqlTokens.cutOff();
        }
        return line.equals("\\.") ? null : line;
    }

    private @Nullable RawRow copied() throws IOException {
        long number = tokens.line();
        String line = copyLine();
        if (line == null) {
            place = Place.BETWEEN_STATEMENTS;
            return null;
        }
        return line.isEmpty()
                ? null
                : row(
                        number,
                        Arrays.stream(line.split("\t", -1))
                                .map(SqlValues::ofCopy)
                                .toList(),
                        line.length());
    }

    private @Nullable RawRow inserted() throws IOException {
        SqlTokens.Token open = tokens.next();
        if (open.is("(")) {
            place = Place.AFTER_VALUES;
            SqlTokens.Bracketed list = tokens.list();
            List<JsonNode> values = list.items().stream().map(SqlValues::of).toList();
            return row(open.line(), values, list.length());
        }
        boolean lacksRow = place == Place.BEFORE_VALUES;
        place = open.is(",") ? Place.BEFORE_VALUES : Place.BETWEEN_STATEMENTS;
        if (open.is(",")) {
            return null;
        }
        tokens.finish(open);
        return lacksRow
                ? RawRow.broken(open.line(), "Only an INSERT with VALUES is read. Run the script, and dump its table.")
                : null;
    }

    private RawRow row(long number, List<JsonNode> values, int length) {
        if (length > Lines.MAX_LENGTH) {
            return RawRow.broken(number, "The row is longer than 256 KiB.");
        }
        if (values.size() != columns.size()) {
            return RawRow.broken(
                    number, "The row has " + values.size() + " values for " + columns.size() + " columns.");
        }
        ObjectNode fields = Json.MAPPER.createObjectNode();
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i).isMissingNode()) {
                return RawRow.broken(
                        number,
                        columns.get(i)
                                + " is an expression, and only plain values are read. Run the script, and dump its table.");
            }
            fields.set(columns.get(i), values.get(i));
        }
        return new RawRow(number, fields, null, length);
    }

    private static String nameOf(SqlTokens.Token token) {
        return NameBudget.capped(token.text());
    }
}
