package dev.latchkey.controller.dashboard.view;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.Times;
import dev.latchkey.model.text.WireName;
import java.time.Instant;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

public record Cell(String text, String detail, String href, Tone tone) {
    public enum Tone implements WireName {
        PLAIN,
        CODE,
        GOOD,
        BAD,
        NEUTRAL,
        ACTION
    }

    public static final Cell EMPTY = of("");

    public static Cell of(String text) {
        return new Cell(text, "", "", Tone.PLAIN);
    }

    public static Cell of(@Nullable TextValue value) {
        return of(value == null ? "" : value.value());
    }

    public static Cell of(Collection<? extends TextValue> values) {
        return of(values.stream().map(TextValue::value).collect(joining(", ")));
    }

    public static Cell time(@Nullable Instant time) {
        return of(time == null ? "Never" : Times.show(time));
    }

    public static Cell code(String text) {
        return new Cell(text, "", "", Tone.CODE);
    }

    public static Cell link(String text, String href) {
        return new Cell(text, "", href, Tone.PLAIN);
    }

    public static Cell action(String label, String href) {
        return new Cell(label, "", href, Tone.ACTION);
    }

    public static Cell badge(String text, Tone tone) {
        return new Cell(text, "", "", tone);
    }

    public static Cell onOrOff(boolean on) {
        return on ? badge("On", Tone.GOOD) : badge("Off", Tone.NEUTRAL);
    }

    /** With a second, smaller line. */
    public Cell over(String more) {
        return new Cell(text, more, href, tone);
    }
}
