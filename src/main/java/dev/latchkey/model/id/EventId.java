package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record EventId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("evt_", "an event");

    public EventId {
        FORMAT.check(value);
    }

    public static EventId random() {
        return new EventId(FORMAT.random());
    }
}
