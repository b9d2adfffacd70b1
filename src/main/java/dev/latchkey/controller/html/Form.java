package dev.latchkey.controller.html;

import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.text.WireName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A form of a page. Which of its buttons was pressed arrives as the field "action". */
public final class Form {
    public static final String ACTION = "action";

    public enum Look implements WireName {
        PRIMARY,
        SECONDARY,
        DANGER,
        LINK
    }

    public record Button(String action, String label, Look look) {}

    private final String url;
    private final Map<String, String> hidden = new LinkedHashMap<>();
    private final List<Field> fields = new ArrayList<>();
    private final List<Button> buttons = new ArrayList<>();
    private @Nullable String script;

    public Form(String url) {
        this.url = url;
    }

    public Form hidden(String name, @Nullable String value) {
        if (value != null) {
            hidden.put(name, value);
        }
        return this;
    }

    public Form field(Field field) {
        fields.add(field);
        return this;
    }

    /** Its label is button.{action}, and one with no action adds nothing to the form. The first button is the one that Enter presses. */
    public Form button(String action, Look look, Object... arguments) {
        buttons.add(
                new Button(action, Texts.of("button." + (action.isEmpty() ? "continue" : action), arguments), look));
        return this;
    }

    /** One of several buttons that differ by a value, which is what arrives as the action. */
    public Form option(String label, TextValue value) {
        buttons.add(new Button(
                value.value(),
                Texts.of("button." + label, value.value()),
                buttons.isEmpty() ? Look.PRIMARY : Look.SECONDARY));
        return this;
    }

    public Form submit(String action) {
        return button(action, Look.PRIMARY);
    }

    /** The form stays hidden unless a script can run the WebAuthn ceremony and put its result in "credential". */
    public Form forPasskey() {
        return hidden("credential", "").enhancedBy("passkey");
    }

    /** Names what pages.js does with this form where scripts run. */
    public Form enhancedBy(String behaviour) {
        script = behaviour;
        return this;
    }

    public String url() {
        return url;
    }

    public Map<String, String> hiddenFields() {
        return hidden;
    }

    public List<Field> fields() {
        return fields;
    }

    public List<Button> buttons() {
        return buttons;
    }

    public @Nullable String script() {
        return script;
    }
}
