package dev.latchkey.model.webhook;

import dev.latchkey.model.event.EventType;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.util.Arrays;
import java.util.List;

/** An event type, all those of one subject as in user.*, or * for all. */
public record EventPattern(String value) implements TextValue {
    public static final EventPattern ALL = new EventPattern("*");

    public EventPattern {
        String typed = TypedText.fold(TypedText.trim(value));
        if (Arrays.stream(EventType.values()).noneMatch(type -> matching(type).contains(typed))) {
            throw new InvalidValue("must be an event type such as user.created, a group such as user.*, or *");
        }
        value = typed;
    }

    public static List<String> matching(EventType type) {
        String name = type.wireName();
        return List.of(name, name.substring(0, name.indexOf('.')) + ".*", "*");
    }
}
