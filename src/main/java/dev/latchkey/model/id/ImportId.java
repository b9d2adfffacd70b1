package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record ImportId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("imp_", "an import");

    public ImportId {
        FORMAT.check(value);
    }

    public static ImportId random() {
        return new ImportId(FORMAT.random());
    }
}
