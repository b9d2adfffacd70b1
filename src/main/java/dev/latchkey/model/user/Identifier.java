package dev.latchkey.model.user;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.util.Optional;

/** What a person types to say who they are. A username cannot hold an @, so the two kinds never collide. */
public record Identifier(String value) implements TextValue {
    public Identifier {
        String typed = TypedText.line(value, 320);
        value = InvalidValue.ifValid(() -> new Email(typed).value()).orElseGet(() -> TypedText.fold(typed));
    }

    public static Identifier of(Email email) {
        return new Identifier(email.value());
    }

    public Optional<Email> asEmail() {
        return InvalidValue.ifValid(() -> new Email(value));
    }
}
