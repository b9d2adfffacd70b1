package dev.latchkey.controller.html;

import dev.latchkey.model.text.Texts;
import java.util.ArrayList;
import java.util.List;

/** A titled list on an overview page. */
public record Section(String id, String title, List<Row> rows, List<Link> links, List<Form> forms) {

    /** One line of the list, with what can be done to it. */
    public record Row(String title, String detail, List<Link> links, List<Form> forms) {
        public static Row of(String title, String detail) {
            return new Row(title, detail, new ArrayList<>(), new ArrayList<>());
        }

        public Row with(Link link) {
            links.add(link);
            return this;
        }

        public Row with(Form form) {
            forms.add(form);
            return this;
        }
    }

    /** With the title section.{id}. */
    public static Section of(String id) {
        return new Section(id, Texts.of("section." + id), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    public Section with(Row row) {
        rows.add(row);
        return this;
    }

    public Section with(Link link) {
        links.add(link);
        return this;
    }

    public Section with(Form form) {
        forms.add(form);
        return this;
    }

    public boolean isEmpty() {
        return rows.isEmpty() && links.isEmpty() && forms.isEmpty();
    }
}
