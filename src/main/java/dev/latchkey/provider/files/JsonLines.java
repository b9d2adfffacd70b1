package dev.latchkey.provider.files;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.TypedText;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One JSON object on each line. */
record JsonLines(Lines lines) implements Rows {
    private static final Pattern WRAPPER = Pattern.compile("\"(users|realm)\"\\s*:");

    /** Even if the first line is damaged, the second tells. */
    static boolean fits(List<Lines.Line> start) {
        return start.get(0).text().strip().startsWith("{")
                && !isWrapper(start.get(0))
                && start.stream()
                        .anyMatch(line ->
                                line.text().startsWith("{") && parse(line).fault() == null);
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        Lines.Line line = lines.next();
        while (line != null && TypedText.trim(line.text()).isEmpty()) {
            line = lines.next();
        }
        return line == null ? null : parse(line);
    }

    private static boolean isWrapper(Lines.Line first) {
        RawRow whole = parse(first);
        return whole.fault() == null
                ? whole.fields().has("users") || whole.fields().has("realm")
                : WRAPPER.matcher(first.text()).find();
    }

    private static RawRow parse(Lines.Line line) {
        if (line.isTooLong()) {
            return RawRow.broken(line.number(), "The row is longer than 256 KiB.");
        }
        try {
            if (Json.MAPPER.readTree(TypedText.trim(line.text())) instanceof ObjectNode fields) {
                return new RawRow(line.number(), fields, null, line.text().length());
            }
            return RawRow.broken(line.number(), "The row is not a JSON object.");
        } catch (JsonProcessingException | NumberFormatException e) {
            return RawRow.broken(line.number(), "The row is not valid JSON.");
        }
    }
}
