package dev.latchkey.controller.dashboard.view;

import java.util.List;

/** A form that posts to its own page. */
public record Editor(String url, String csrf, String shown, List<Control> controls, Action submit, String cancel)
        implements Block {
    /** An input with what it holds, and with what is wrong with that. */
    public record Control(Input input, List<String> values, String error) {
        public String value() {
            return String.join("\n", values);
        }

        public boolean holds(String option) {
            return values.contains(option);
        }

        public String note() {
            return error.isEmpty() ? input.hint() : error;
        }
    }

    /** One with a file is sent by dashboard.js, to another address. */
    public Editor to(String other) {
        return new Editor(other, csrf, shown, controls, submit, cancel);
    }
}
