package dev.latchkey.provider.files;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.transfer.UnusableFile;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A first pass over a JSON document, which finds its lists of records wherever they are wrapped. It keeps names and places, and
 * no values. Where the JSON is broken it stops, and leaves the complaint to the pass that reads the rows.
 */
final class JsonSurvey {
    /** The place of the values that stand at the top of the file, side by side. */
    static final long TOP = -1;

    private static final int MAX_LISTS = 20_000;
    private static final int MAX_NAMES = 300;
    /** The lists that are looked for in each element of an outermost array, which may be one of pages or realms. */
    private static final Set<String> PAGES = Set.of("users", "data", "results", "items", "records", "rows", "hits");

    private final JsonParser parser;
    private final List<Found> lists = new ArrayList<>();
    private final Map<Long, String> realms = new LinkedHashMap<>();
    private final Map<String, Set<String>> models = new LinkedHashMap<>();
    private final NameBudget budget = new NameBudget();
    private boolean stopped;

    /**
     * An array of records, or an object that has them under their ids.
     *
     * @param offset where it starts in the text
     * @param owner the Keycloak realm or the table that it is said to belong to
     */
    record Found(long offset, Table table, @Nullable String owner) {}

    /** The plain names in a record, and the few values that say what it is. */
    private static final class Shape {
        final Set<String> names = new HashSet<>();
        final Map<String, String> labels = new HashMap<>();
        int records;

        void add(Collection<String> more) {
            more.stream().limit(Math.max(0, MAX_NAMES - names.size())).forEach(names::add);
        }

        /** Even without an address, so that the lists in it are that user's. */
        boolean isAboutAUser() {
            return isRecord() || names.contains("localid") || names.contains("userid");
        }

        boolean isColumnar() {
            return !isAboutAUser()
                    && names.contains("columns")
                    && (names.contains("data") || names.contains("rows") || names.contains("values"));
        }

        boolean isRecord() {
            return FieldNames.hasEmail(names) || FieldNames.isAddition(names);
        }
    }

    private JsonSurvey(JsonParser parser) {
        this.parser = parser;
    }

    static JsonSurvey of(Reader text) throws IOException {
        JsonSurvey survey = new JsonSurvey(JsonDocument.FACTORY.createParser(text));
        survey.elements(TOP, "", 0);
        return survey;
    }

    /** Whether the outermost objects are the records, as they are taken to be if none are found. */
    boolean isFlat() {
        return realms.isEmpty()
                && lists.stream()
                        .noneMatch(found -> !found.table().name().isEmpty()
                                && (found.table().hasUsers() || found.table().isAddition()));
    }

    List<Found> lists() {
        return lists;
    }

    /** Keycloak's, by where their objects start. */
    Map<Long, String> realms() {
        return realms;
    }

    /** Those of a Django fixture, whose records each name theirs. */
    List<Table> models() {
        return models.entrySet().stream()
                .map(model -> new Table(model.getKey(), model.getValue()))
                .toList();
    }

    /** The name is empty for the top of the file and the arrays there. */
    private Shape elements(long offset, String name, int depth) throws IOException {
        int before = lists.size();
        Shape all = new Shape();
        for (JsonToken token = next(); token != null && token != JsonToken.END_ARRAY; token = next()) {
            if (all.isRecord() && models.isEmpty()) {
                stopped |= name.isEmpty();
                skip();
            } else if (token == JsonToken.START_OBJECT) {
                int own = lists.size();
                all.add(object(name, depth + 1).names);
                if (offset != TOP) {
                    lists.subList(own, lists.size()).removeIf(found -> !name.isEmpty() || !isPage(found));
                }
            } else if (token == JsonToken.START_ARRAY && name.isEmpty()) {
                elements(offset(), name, depth + 1);
            } else {
                skip();
            }
        }
        if (all.isRecord()) {
            lists.subList(before, lists.size()).clear();
        }
        if (!all.names.isEmpty() || name.equals("users")) {
            add(new Found(offset, new Table(name, budget.keep(all.names)), null));
        }
        return all;
    }

    private Shape object(String name, int depth) throws IOException {
        long offset = offset();
        int before = lists.size();
        Shape shape = new Shape();
        Shape children = new Shape();
        int fields = 0;
        for (JsonToken token = next(); token == JsonToken.FIELD_NAME; token = next()) {
            String field = NameBudget.capped(parser.currentName());
            shape.add(List.of(FieldNames.plain(field)));
            fields++;
            value(field, depth, shape, children);
        }
        List<Found> own = lists.subList(before, lists.size());
        boolean hasUsers = own.stream().anyMatch(found -> found.table().name().equals("users"));
        if (shape.isAboutAUser() && !(hasUsers && name.isEmpty())) {
            own.clear();
        } else if (children.isRecord() && fields == 1 && name.isEmpty()) {
            shape.add(children.names);
        } else if (2 * children.records > fields) {
            own.clear();
            add(new Found(offset, new Table(name.isEmpty() ? "users" : name, budget.keep(children.names)), null));
            return new Shape();
        } else if (hasUsers) {
            shape.names.clear();
        }
        label(offset, name, shape, own);
        return shape;
    }

    private void value(String field, int depth, Shape shape, Shape children) throws IOException {
        JsonToken token = next();
        String name = field.isEmpty() ? "-" : TypedText.printable(field, 100);
        if (token == JsonToken.START_OBJECT && depth < 6) {
            Shape inner = object(name, depth + 1);
            (Envelopes.isEnvelope(field) ? shape : children).add(inner.names);
            children.records += inner.isRecord() ? 1 : 0;
        } else if (token == JsonToken.START_ARRAY && depth < 6) {
            Shape elements = elements(offset(), name, depth + 1);
            shape.add(field.equals("Attributes") ? elements.names : Set.of());
        } else if (token == JsonToken.VALUE_STRING
                && Set.of("realm", "model", "type", "name", "Name").contains(field)) {
            shape.labels.put(field, text());
            if (field.equals("Name") && "email".equals(shape.labels.get(field))) {
                // One of Cognito's pairs, which names a field of the user whose attributes these are.
                shape.names.add("email");
            }
        } else {
            skip();
        }
    }

    /** An outermost object may say whose lists it has: a realm's, a table's from phpMyAdmin, or a Django model's. */
    private void label(long offset, String name, Shape shape, List<Found> own) {
        if (!name.isEmpty()) {
            return;
        }
        String realm = shape.labels.get("realm");
        String model = shape.labels.get("model");
        if (realm != null && !shape.isAboutAUser() && realms.size() < MAX_LISTS) {
            budget.spend(List.of(realm));
            realms.put(offset, realm);
            own.replaceAll(found -> new Found(found.offset(), found.table(), realm));
            own.removeIf(found -> !found.table().name().matches("users|federatedUsers"));
        } else if ("table".equals(shape.labels.get("type"))) {
            String table = shape.labels.getOrDefault("name", "data");
            own.replaceAll(found ->
                    new Found(found.offset(), new Table(table, found.table().columns()), table));
        } else if (model != null && shape.names.contains("fields") && models.size() < MAX_NAMES) {
            models.computeIfAbsent(model, first -> budget.keep(shape.names));
        } else if (shape.isColumnar()
                && own.stream().noneMatch(found -> found.table().hasUsers())) {
            throw new UnusableFile(
                    "This JSON names its columns apart from its rows. Save each user as an object, or save them as CSV.");
        }
    }

    private static boolean isPage(Found found) {
        return found.owner() != null
                || PAGES.contains(FieldNames.plain(found.table().name()));
    }

    private void add(Found found) {
        lists.add(found);
        if (lists.size() > MAX_LISTS) {
            throw new UnusableFile("The file has more than 20,000 lists. Save the users as one array, or as NDJSON.");
        }
    }

    private long offset() {
        return parser.currentTokenLocation().getCharOffset();
    }

    private @Nullable JsonToken next() throws IOException {
        try {
            return stopped ? null : parser.nextToken();
        } catch (JsonProcessingException broken) {
            stopped = true;
            return null;
        }
    }

    private String text() throws IOException {
        try {
            return TypedText.printable(parser.getText(), 255);
        } catch (JsonProcessingException broken) {
            stopped = true;
            return "";
        }
    }

    private void skip() throws IOException {
        try {
            if (!stopped) {
                parser.skipChildren();
            }
        } catch (JsonProcessingException broken) {
            stopped = true;
        }
    }
}
