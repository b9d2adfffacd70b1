package dev.latchkey.model.transfer;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.latchkey.model.text.TypedText;

/** What an import has to say about a row, or with row 0 about the file. An error costs someone their way in. */
public record ImportNote(
        long row, String message, @JsonIgnore boolean isError) {
    public ImportNote {
        message = TypedText.printable(message, 600);
    }

    public static ImportNote error(long row, String message) {
        return new ImportNote(row, message, true);
    }

    public static ImportNote warning(long row, String message) {
        return new ImportNote(row, message, false);
    }
}
