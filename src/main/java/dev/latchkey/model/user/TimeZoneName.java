package dev.latchkey.model.user;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.time.ZoneId;
import java.util.List;

public record TimeZoneName(String value) implements TextValue {
    private static final List<String> KNOWN = List.copyOf(ZoneId.getAvailableZoneIds());

    public TimeZoneName {
        value = KNOWN.stream()
                .filter(TypedText.trim(value)::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new InvalidValue("must be a time zone such as Europe/Paris"));
    }
}
