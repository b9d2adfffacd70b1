package dev.latchkey.provider.files;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.transfer.UnusableFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of one table in the COPY and INSERT statements of pg_dump, mysqldump or SQLite's .dump. No statement is run. */
final class SqlDump implements Rows {
    private static final Pattern COMMENTS = Pattern.compile("(?m)^[ \\t]*+(--|#|\\\\).*+|(?s:/\\*.*?(\\*/;?|\\z))");
    private static final Pattern FIRST_STATEMENT = Pattern.compile(
            "(?i)\\s*+(COPY\\s[^;]{1,9000}\\sFROM\\s+stdin|(INSERT|REPLACE)\\s[\\w\\s]{0,20}INTO\\s|(CREATE|DROP|LOCK|ALTER)\\s+(TABLES?|DATABASE|SCHEMA|TYPE|EXTENSION)\\s"
                    + "|(SET|PRAGMA|USE|BEGIN|START|SELECT)\\b[^;\\n]*+;\\s*?\\n)");
    private static final Pattern MYSQL = Pattern.compile(
            "(?im)\\A(?!PRAGMA|--\\s+-- PostgreSQL)(?s:.*?)^(/\\*!|(--|#) (MySQL|MariaDB|phpMyAdmin)|(CREATE|INSERT|REPLACE) [\\w (]{0,60}`)");
    private static final Pattern CONSTRAINT =
            Pattern.compile("(?i)constraint|primary|unique|foreign|check|fulltext|spatial");
    private static final int MAX_TABLES = 5000;
    private static final int MAX_COLUMNS = 2000;
    private static final int MAX_NAME_LENGTH = 200;
    private static final int MAX_SCHEMA_NAMES = 200_000;

    private final SqlTokens tokens;
    private final boolean isMySql;
    private final String wanted;
    private final Map<String, List<String>> created = new HashMap<>();
    private final Map<String, Table> filled = new LinkedHashMap<>();
    private List<String> columns = List.of();
    private Place place = Place.BETWEEN_STATEMENTS;
    private boolean changesRows;
    private int schemaNames;
    private int listLength;

    private enum Place {
        BETWEEN_STATEMENTS,
        IN_COPY,
        IN_VALUES
    }

    private SqlDump(TextFile file, boolean isMySql, String wanted) throws IOException {
        this.tokens = new SqlTokens(file.open(), isMySql);
        this.isMySql = isMySql;
        this.wanted = wanted;
    }

    static boolean fits(String head) {
        return FIRST_STATEMENT.matcher(COMMENTS.matcher(head).replaceAll("")).lookingAt();
    }

    static Rows open(TextFile file, @Nullable Name table, Consumer<String> warn) throws IOException {
        boolean isMySql = MYSQL.matcher(file.head()).find();
        // No table is without a name, so this reads to the end.
        SqlDump survey = new SqlDump(file, isMySql, "");
        survey.next();
        if (survey.filled.isEmpty()) {
            throw new UnusableFile(
                    "This SQL has no COPY or INSERT as PostgreSQL, MySQL or SQLite writes them. Dump the users' rows and not their schema alone, or save them as CSV.");
        }
        if (survey.changesRows) {
            warn.accept("The file's UPDATE and DELETE statements were not run.");
        }
        if (survey.filled.values().stream().allMatch(found -> found.columns().isEmpty())) {
            throw new UnusableFile(
                    "The dump does not name its columns. Dump it with its CREATE TABLE, or with pg_dump --column-inserts or mysqldump --complete-insert.");
        }
        return new TableRows(
                Table.choose(survey.filled.values(), table, warn), name -> new SqlDump(file, isMySql, name));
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
            insert(target(skip("low_priority|delayed|ignore|or|replace|into")));
        } else if (first.is("create")) {
            create();
        } else {
            finish(first);
        }
        return first.kind() != SqlTokens.Kind.END;
    }

    /** A table with its columns, and the token after them. */
    private record Target(String name, List<String> columns, SqlTokens.Token after) {}

    private Target target(SqlTokens.Token first) throws IOException {
        String name = nameOf(first);
        SqlTokens.Token after = first.endsStatement() ? first : tokens.next();
        for (; after.is("."); after = tokens.next()) {
            name = TypedText.printable(name + "." + nameOf(tokens.next()), MAX_NAME_LENGTH);
        }
        if (!after.is("(")) {
            return new Target(name, created.getOrDefault(name, List.of()), after);
        }
        List<String> names = list().stream()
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
        SqlTokens.Token kind = skip("unlogged|temporary|temp");
        if (!kind.is("table")) {
            finish(kind);
            return;
        }
        Target table = target(skip("if|not|exists"));
        created.put(table.name(), table.columns());
        count(table);
        finish(table.after());
    }

    private void copy(Target table) throws IOException {
        SqlTokens.Token source = table.after().is("from") ? tokens.next() : table.after();
        if (!source.is("stdin")) {
            finish(source);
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
        for (String line = tokens.restOfLine(); line != null && !line.equals("\\."); line = tokens.restOfLine()) {
            remember(table);
        }
    }

    private void insert(Target table) throws IOException {
        SqlTokens.Token keyword = table.after().is("overriding") ? skip("system|user|value") : table.after();
        if (keyword.is("values") && !table.name().isEmpty()) {
            remember(table);
            if (table.name().equals(wanted)) {
                enter(Place.IN_VALUES, table);
                return;
            }
        }
        finish(keyword);
    }

    private void enter(Place rows, Target table) {
        place = rows;
        columns = table.columns();
    }

    private void remember(Target table) {
        if (!filled.containsKey(table.name())) {
            count(table);
            filled.put(table.name(), new Table(table.name(), FieldNames.plain(table.columns())));
        }
    }

    private void count(Target table) {
        schemaNames += table.columns().size();
        if (schemaNames > MAX_SCHEMA_NAMES || Math.max(created.size(), filled.size()) > MAX_TABLES) {
            throw new UnusableFile("The dump has too many tables. Dump those of the users alone.");
        }
    }

    private @Nullable RawRow copied() throws IOException {
        long number = tokens.line();
        String line = tokens.restOfLine();
        if (line == null || line.equals("\\.")) {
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
            List<JsonNode> values = list().stream().map(SqlValues::of).toList();
            return row(open.line(), values, listLength);
        }
        if (!open.is(",")) {
            place = Place.BETWEEN_STATEMENTS;
            finish(open);
        }
        return null;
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

    /** The items up to the bracket that closes one that has been read. Past the limit on a row, they are left empty. */
    private List<List<SqlTokens.Token>> list() throws IOException {
        List<List<SqlTokens.Token>> items = new ArrayList<>(List.of(new ArrayList<>()));
        listLength = 0;
        int depth = 0;
        for (SqlTokens.Token token = tokens.next(); depth > 0 || !token.is(")"); token = tokens.next()) {
            if (token.kind() == SqlTokens.Kind.END) {
                throw new UnusableFile(
                        "The file ends in the middle of a statement. Dump it anew, and import it again.");
            }
            depth += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
            if (depth == 0 && token.is(",") && items.size() < MAX_COLUMNS) {
                items.add(new ArrayList<>());
            } else if (listLength <= Lines.MAX_LENGTH) {
                items.get(items.size() - 1).add(token);
                listLength += token.text().length() + 1;
            }
        }
        return items;
    }

    /** The first token that is none of these words. */
    private SqlTokens.Token skip(String words) throws IOException {
        SqlTokens.Token token = tokens.next();
        while (token.kind() == SqlTokens.Kind.WORD && token.text().matches("(?i)" + words)) {
            token = tokens.next();
        }
        return token;
    }

    private void finish(SqlTokens.Token from) throws IOException {
        SqlTokens.Token token = from;
        while (!token.endsStatement()) {
            token = tokens.next();
        }
    }

    private static String nameOf(SqlTokens.Token token) {
        return TypedText.printable(token.text(), MAX_NAME_LENGTH);
    }
}
