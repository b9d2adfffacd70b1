package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record TripId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("trp_", "a round trip");

    public TripId {
        FORMAT.check(value);
    }

    public static TripId random() {
        return new TripId(FORMAT.random());
    }
}
