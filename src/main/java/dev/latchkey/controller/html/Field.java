package dev.latchkey.controller.html;

import dev.latchkey.model.app.PasswordPolicy;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.Email;
import org.jspecify.annotations.Nullable;

/** One labelled input of a form. Its label is field.{name} in messages.properties. */
public record Field(
        String name,
        String label,
        String type,
        String autocomplete,
        String value,
        Use use,
        @Nullable String hint) {

    public enum Use {
        REQUIRED,
        OPTIONAL,
        READ_ONLY
    }

    public static Field of(String name, String type, String autocomplete) {
        return new Field(name, Texts.of("field." + name), type, autocomplete, "", Use.REQUIRED, null);
    }

    /** Not type=email, with which browsers refuse accented addresses that the API takes. */
    public static Field email() {
        return of("email", "text", "email");
    }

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
                Use.REQUIRED,
                Texts.of("field.new_password.hint", policy.minLength()));
    }

    /** Shown beside a password, so that a password manager knows whose it is. */
    public static Field knownEmail(Email email) {
        return of("email", "text", "username").filled(email.value()).as(Use.READ_ONLY);
    }

    public static Field code() {
        return of("code", "text", "one-time-code");
    }

    public static Field checkbox(String name, Object... arguments) {
        return new Field(name, Texts.of("field." + name, arguments), "checkbox", "off", "", Use.OPTIONAL, null);
    }

    public boolean isCheckbox() {
        return type.equals("checkbox");
    }

    public Field filled(String typed) {
        return new Field(name, label, type, autocomplete, TypedText.printable(typed, Urls.MAX_LENGTH), use, hint);
    }

    public Field as(Use other) {
        return new Field(name, label, type, autocomplete, value, other, hint);
    }

    public Field named(String other) {
        return new Field(other, label, type, autocomplete, value, use, hint);
    }

    public Field labelled(String key) {
        return new Field(name, Texts.of("field." + key), type, autocomplete, value, use, hint);
    }

    public boolean required() {
        return use == Use.REQUIRED;
    }

    public boolean readOnly() {
        return use == Use.READ_ONLY;
    }

    /** Which keyboard a phone shows. */
    public String inputMode() {
        return autocomplete.equals("one-time-code")
                ? "numeric"
                : name.equals("email") || name.equals("identifier") ? "email" : "text";
    }

    /** Whether a phone may capitalise and correct what is typed. */
    public boolean isProse() {
        return autocomplete.endsWith("-name");
    }
}
