package dev.latchkey.controller.dashboard.view;

import dev.latchkey.model.text.WireName;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One input of an editor. Its name is the path of its value in the management API's JSON, such as terms.url. */
public record Input(Kind kind, String name, String label, String hint, boolean required, List<Option> options) {
    public enum Kind implements WireName {
        HEADING,
        TEXT,
        PASSWORD,
        NUMBER,
        COLOR,
        FILE,
        SWITCH,
        CHOICE,
        CHOICES,
        /** A list with an entry on each line. */
        LINES,
        PROSE,
        JSON;

        public Input of(String name, String label) {
            return of(name, label, "");
        }

        public Input of(String name, String label, String hint) {
            return new Input(this, name, label, hint, false, List.of());
        }
    }

    public record Option(String value, String label) {}

    public static Input heading(String label) {
        return Kind.HEADING.of("", label);
    }

    public Input needed() {
        return new Input(kind, name, label, hint, true, options);
    }

    public Input among(Stream<Option> choices) {
        return new Input(kind, name, label, hint, required, choices.toList());
    }

    public Input among(List<String> values) {
        return among(values.stream().map(value -> new Option(value, value)));
    }

    public Input among(WireName... constants) {
        return among(Arrays.stream(constants).map(WireName::wireName).toList());
    }
}
