package dev.latchkey.provider.files;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.text.TypedText;
import java.util.List;

public final class FieldNames {
    /** What lists call the address, in the order in which one is preferred. */
    public static final List<String> EMAIL = List.of(
            "email",
            "primaryemailaddress",
            "emailaddress",
            "primaryemail",
            "mail",
            "useremail",
            "emailaddresses",
            "emailadresse",
            "courriel",
            "correo");

    private static final Cache<String, String> PLAIN =
            Caffeine.newBuilder().maximumSize(2000).executor(Runnable::run).build();

    private FieldNames() {}

    /** The form in which E-mail Address, email_address and emailAddress are one name. */
    public static String plain(String name) {
        return name.length() > 200
                ? name
                : PLAIN.get(name, typed -> TypedText.fold(typed).replaceAll("[^\\p{L}\\p{N}]", ""));
    }
}
