package dev.latchkey.provider.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import dev.latchkey.model.json.Json;

/** Reads the JSON in a row without adding its names to the shared parser's table, which keeps thousands however long they are. */
public final class ForeignJson {
    private static final ObjectReader READER = Json.MAPPER
            .reader()
            .with(Json.MAPPER
                    .getFactory()
                    .rebuild()
                    .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                    .build());

    private ForeignJson() {}

    public static JsonNode parse(String json) throws JsonProcessingException {
        return READER.readTree(json);
    }
}
