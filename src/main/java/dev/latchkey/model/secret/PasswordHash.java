package dev.latchkey.model.secret;

import dev.latchkey.model.text.TextValue;

/** A password hash in the PHC string format. */
public record PasswordHash(String value) implements TextValue {
    @Override
    public String toString() {
        return "PasswordHash[hidden]";
    }
}
