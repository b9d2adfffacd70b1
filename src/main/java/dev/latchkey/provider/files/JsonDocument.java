package dev.latchkey.provider.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.transfer.UnusableFile;
import java.io.IOException;
import java.io.Reader;
import java.util.Set;
import org.apache.commons.io.input.ProxyReader;
import org.jspecify.annotations.Nullable;

/** The records in some lists of a JSON document, read one at a time. */
final class JsonDocument implements Rows {
    static final JsonFactory FACTORY = JsonFactory.builder()
            // The table of names that a parser has seen would hold tens of thousands, however long.
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(2 * Json.MAX_DEPTH)
                    .maxStringLength(4 * Lines.MAX_LENGTH)
                    .build())
            .build();
    private static final ObjectMapper TREES =
            Json.MAPPER.copy().disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    private static final long MAX_REALM_LENGTH = 4 << 20;

    private final JsonParser parser;
    private final Set<Long> lists;
    private long number;
    private long read;
    private long readLimit = Long.MAX_VALUE;
    private String tooLarge = "";
    private boolean inList;

    /** The lists are given by their offsets, as {@link JsonSurvey} finds them. */
    JsonDocument(Reader text, Set<Long> lists) throws IOException {
        this.lists = lists;
        this.parser = FACTORY.createParser(new ProxyReader(text) {
            @Override
            protected void afterRead(int count) {
                read += count;
                if (read > readLimit) {
                    throw new UnusableFile(tooLarge);
                }
            }
        });
    }

    /** These fields of the objects at the given offsets. */
    static ObjectNode fieldsOf(Reader text, Set<Long> objects, Set<String> names) throws IOException {
        JsonDocument document = new JsonDocument(text, objects);
        JsonParser parser = document.parser;
        ObjectNode fields = Json.MAPPER.createObjectNode();
        try {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.START_OBJECT && document.isAtAList()) {
                    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                        parser.nextToken();
                        if (names.contains(name)) {
                            fields.set(
                                    name,
                                    document.tree(MAX_REALM_LENGTH, "The realm's " + name + " are larger than 4 MiB."));
                        }
                        parser.skipChildren();
                    }
                }
            }
            return fields;
        } catch (JsonProcessingException | NumberFormatException e) {
            throw document.invalid();
        }
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        try {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (lists.contains(JsonSurvey.TOP)) {
                    if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
                        return row(null);
                    }
                } else if (!inList || token.isStructEnd()) {
                    inList = token.isStructStart() && isAtAList();
                } else if (token == JsonToken.FIELD_NAME) {
                    String key = parser.currentName();
                    parser.nextToken();
                    return row(key);
                } else {
                    return row(null);
                }
            }
            return null;
        } catch (JsonProcessingException | NumberFormatException e) {
            throw invalid();
        }
    }

    private boolean isAtAList() {
        return lists.contains(parser.currentTokenLocation().getCharOffset());
    }

    /** The key is the id under which an object has the record. */
    private RawRow row(@Nullable String key) throws IOException {
        long start = parser.currentTokenLocation().getCharOffset();
        JsonNode value = tree(
                2L * Lines.MAX_LENGTH,
                "User " + (number + 1) + " is larger than 256 KiB. Remove or shorten it, and import the file again.");
        number++;
        if (!(value instanceof ObjectNode fields)) {
            return RawRow.broken(number, "The entry is not a JSON object.");
        }
        if (key != null && !fields.has("id")) {
            fields.put("id", key);
        }
        return new RawRow(number, fields, null, (int) (parser.currentLocation().getCharOffset() - start));
    }

    private JsonNode tree(long maxLength, String otherwise) throws IOException {
        readLimit = read + maxLength;
        tooLarge = otherwise;
        JsonNode value = TREES.readTree(parser);
        readLimit = Long.MAX_VALUE;
        return value;
    }

    private UnusableFile invalid() {
        return new UnusableFile("The file is not valid JSON from line "
                + parser.currentLocation().getLineNr() + " on, after " + number
                + " users. Mend it or export it anew, and import it again.");
    }
}
