package dev.latchkey.controller.html;

import dev.latchkey.model.app.PasswordPolicy;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.user.Email;
import org.jspecify.annotations.Nullable;

/** One labelled input of a form. */
public record Field(
        String name,
        String label,
        String type,
        String autocomplete,
        String value,
        boolean required,
        boolean readOnly,
        @Nullable String hint) {

    public static Field currentPassword() {
        return of("password", "password", "current-password");
    }

    public static Field newPassword(PasswordPolicy policy) {
        return new Field(
                "password",
                Texts.of("field.new_password"),
                "password",
                "new-password",
                "",
                true,
                false,
                Texts.of("field.new_password.hint", policy.minLength()));
    }

    /** Shown beside a password, so that a password manager knows whose it is. */
    public static Field knownEmail(Email email) {
        return new Field("email", Texts.of("field.email"), "text", "username", email.value(), false, true, null);
    }

    public static Field of(String name, String type, String autocomplete) {
        return new Field(name, Texts.of("field." + name), type, autocomplete, "", true, false, null);
    }
}
