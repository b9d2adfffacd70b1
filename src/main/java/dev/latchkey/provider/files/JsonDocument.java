package dev.latchkey.provider.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.transfer.UnusableFile;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.io.input.ProxyReader;
import org.jspecify.annotations.Nullable;

/** A JSON array of users, or objects that hold theirs under "users", as Firebase's file and Keycloak's realms do. */
final class JsonDocument implements Rows {
    static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(2 * Json.MAX_DEPTH)
                    .build())
            .build();
    private static final ObjectMapper TREES =
            Json.MAPPER.copy().disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private final JsonParser parser;
    private final Predicate<String> wantsRealm;
    private final Consumer<String> warn;
    private final Set<String> realms = new LinkedHashSet<>();
    private long number;
    private long readSinceRow;
    private boolean skipping;
    private boolean inWrapper;
    private boolean inUsers;
    private String realm = "";

    JsonDocument(Reader text, Predicate<String> wantsRealm, Consumer<String> warn) throws IOException {
        this.wantsRealm = wantsRealm;
        this.warn = warn;
        this.parser = FACTORY.createParser(new ProxyReader(text) {
            @Override
            protected void afterRead(int count) {
                readSinceRow += skipping ? 0 : count;
                if (readSinceRow > 2L * Lines.MAX_LENGTH) {
                    throw new UnusableFile("User " + (number + 1)
                            + " is larger than 256 KiB. Remove or shorten it, and import the file again.");
                }
            }
        });
    }

    /** Those that have been seen to hold users. */
    Set<String> realms() {
        return realms;
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        try {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                readSinceRow = 0;
                RawRow row = inUsers ? user(token) : inWrapper ? wrapperField(token) : outermost(token);
                if (row != null) {
                    return row;
                }
            }
            return null;
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new UnusableFile("The file is not valid JSON from line "
                    + parser.currentLocation().getLineNr() + " on, after " + number
                    + " users. Mend it or export it anew, and import it again.");
        }
    }

    private @Nullable RawRow user(JsonToken token) throws IOException {
        inUsers = token != JsonToken.END_ARRAY;
        return inUsers ? row(TREES.readTree(parser)) : null;
    }

    /** An object is a user, unless one of its fields shows that it is a wrapper. */
    private @Nullable RawRow outermost(JsonToken token) throws IOException {
        if (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
            return null;
        }
        if (token != JsonToken.START_OBJECT) {
            return row(NullNode.getInstance());
        }
        ObjectNode fields = Json.MAPPER.createObjectNode();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            if (name.equals("users") || name.equals("realm")) {
                inWrapper = true;
                realm = "";
                return wrapperField(JsonToken.FIELD_NAME);
            }
            parser.nextToken();
            fields.set(name, TREES.readTree(parser));
        }
        return row(fields);
    }

    private @Nullable RawRow wrapperField(JsonToken token) throws IOException {
        inWrapper = token != JsonToken.END_OBJECT;
        if (!inWrapper) {
            return null;
        }
        String name = parser.currentName();
        boolean isList = parser.nextToken() == JsonToken.START_ARRAY;
        if (name.equals("realm")) {
            realm = parser.getValueAsString("");
        }
        if (name.equals("federatedUsers")) {
            warn.accept("The realm's federatedUsers live in another directory, and were not imported.");
        }
        if (name.equals("users") && isList) {
            realms.add(realm);
            inUsers = wantsRealm.test(realm);
        }
        if (!inUsers) {
            skipping = true;
            parser.skipChildren();
            skipping = false;
        }
        return null;
    }

    private RawRow row(@Nullable JsonNode value) {
        number++;
        return value instanceof ObjectNode fields
                ? new RawRow(number, fields, null, (int) readSinceRow)
                : RawRow.broken(number, "The entry is not a JSON object.");
    }
}
