package dev.latchkey.controller.html;

import dev.latchkey.model.error.FieldError;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.Texts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one hosted page says and asks. All of it is plain text, which the template escapes. */
public final class Screen {
    private final String title;
    private final List<Field> fields = new ArrayList<>();
    private final Map<String, String> hidden = new LinkedHashMap<>();
    private @Nullable String intro;
    private @Nullable String action;
    private @Nullable String button;
    private @Nullable Refusal refusal;

    private Screen(String title) {
        this.title = title;
    }

    public static Screen titled(String title) {
        return new Screen(title);
    }

    /** With the texts page.{name}.title and page.{name}.intro. */
    public static Screen of(String name, Object... arguments) {
        Screen screen = new Screen(Texts.of("page." + name + ".title", arguments));
        screen.intro = Texts.of("page." + name + ".intro", arguments);
        return screen;
    }

    public Screen form(String url, String buttonKey) {
        this.action = url;
        this.button = Texts.of("button." + buttonKey);
        return this;
    }

    public Screen field(Field field) {
        fields.add(field);
        return this;
    }

    public Screen hidden(String name, TextValue value) {
        hidden.put(name, value.value());
        return this;
    }

    public Screen failed(@Nullable Refusal cause) {
        this.refusal = cause;
        return this;
    }

    int status() {
        // A 401 would need an HTTP authentication challenge, which a form is not.
        return refusal == null
                ? 200
                : refusal.problem().status() == 401 ? 400 : refusal.problem().status();
    }

    public String title() {
        return title;
    }

    public @Nullable String intro() {
        return intro;
    }

    public @Nullable String action() {
        return action;
    }

    public @Nullable String button() {
        return button;
    }

    public List<Field> fields() {
        return fields;
    }

    public Map<String, String> hiddenFields() {
        return hidden;
    }

    /** The fault that belongs beside this field, if any. */
    public @Nullable String errorAt(Field field) {
        List<String> faults = refusal == null
                ? List.of()
                : refusal.errors().stream()
                        .filter(error -> error.field().equals(field.name()))
                        .map(FieldError::message)
                        .toList();
        return faults.isEmpty() ? null : field.label() + " " + String.join(", ", faults) + ".";
    }

    /** A fault that belongs to no field. */
    public @Nullable String alert() {
        boolean shownElsewhere =
                fields.stream().anyMatch(field -> errorAt(field) != null) || (action == null && intro != null);
        return refusal == null || shownElsewhere ? null : refusal.detail();
    }

    public boolean hasFocus(Field field) {
        return Stream.concat(
                        fields.stream().filter(faulty -> errorAt(faulty) != null),
                        fields.stream()
                                .filter(open -> !open.readOnly() && open.value().isEmpty()))
                .findFirst()
                .filter(field::equals)
                .isPresent();
    }
}
