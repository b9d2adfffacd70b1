package dev.latchkey.provider.files;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.TypedText;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One JSON object on each line. */
record JsonLines(Lines lines) implements Rows {
    /** Even if the first line is damaged, the second tells. */
    static boolean fits(List<Lines.Line> start) throws IOException {
        JsonSurvey survey = JsonSurvey.of(
                new StringReader(start.stream().map(Lines.Line::text).collect(joining("\n"))));
        return start.get(0).text().strip().startsWith("{")
                && survey.isFlat()
                && survey.models().isEmpty()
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
