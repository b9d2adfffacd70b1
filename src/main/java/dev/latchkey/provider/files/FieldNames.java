package dev.latchkey.provider.files;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.text.TypedText;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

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
            "correo",
            "emails");
    /** What they call a column that holds a hash, and nothing else. */
    public static final List<String> HASH =
            List.of("passwordhash", "hashedpassword", "passworddigest", "encryptedpassword", "hash", "pwhash");
    /** What they call one that holds a hash or a password in the clear. */
    public static final List<String> PASSWORD =
            List.of("password", "userpass", "userpassword", "pass", "passwd", "pwd", "plainpassword");

    /** The kinds of field without which a user could come in with more freedom than they had. */
    public enum Restriction {
        BAN(
                "(?:user|account)?(?:is)?(?:banned|blocked|disabled|suspended|locked|lockedout|inactive|deactivated|archived|spam)(?:at|on|date|time)?"),
        BAN_END("(?:banned|blocked|disabled|suspended|locked)(?:until|till)|lockoutend(?:dateutc)?"),
        ENABLED("(?:user|account)?(?:is)?(?:enabled|active|activated|approved|nonlocked)"),
        DELETION("(?:is|soft)?(?:deleted|discarded|removed)(?:at|on|date|time)?"),
        STATUS("(?:user|account)?(?:status|state)"),
        OTHER("expiresat|totpsecret|otpsecret|mfasecret|totp"),
        NONE("(?s).*");

        private final String names;

        Restriction(String names) {
            this.names = names;
        }
    }

    /** Supabase's identities have an address too, as a list of users with their providers has. */
    private static final Set<String> IDENTITY =
            Set.of("id", "userid", "provider", "providerid", "email", "createdat", "updatedat", "lastsigninat");

    private static final Cache<String, String> PLAIN =
            Caffeine.newBuilder().maximumSize(2000).executor(Runnable::run).build();

    private static final Cache<String, Restriction> RESTRICTIONS =
            Caffeine.newBuilder().maximumSize(2000).executor(Runnable::run).build();

    private FieldNames() {}

    static Set<String> plain(Collection<String> names) {
        return names.stream().map(FieldNames::plain).collect(Collectors.toSet());
    }

    static boolean isEmail(String name) {
        return EMAIL.contains(plain(name));
    }

    static boolean isMetadata(String name) {
        return plain(name).endsWith("metadata");
    }

    static boolean hasEmail(Set<String> plainNames) {
        return !Collections.disjoint(plainNames, EMAIL);
    }

    static boolean hasPassword(Set<String> plainNames) {
        return !Collections.disjoint(plainNames, HASH) || !Collections.disjoint(plainNames, PASSWORD);
    }

    static boolean restricts(String name) {
        return restrictionOf(plain(name)) != Restriction.NONE;
    }

    /** A field that shares its name with another has a suffix, and counts all the same. */
    public static Restriction restrictionOf(String plainName) {
        return plainName.length() > 200
                ? Restriction.NONE
                : RESTRICTIONS.get(
                        plainName,
                        name -> Arrays.stream(Restriction.values())
                                .filter(kind -> name.matches("(?:" + kind.names + ")(?: .*|(?:out|in)side.*)?"))
                                .findFirst()
                                .orElseThrow());
    }

    /** Whether these are the columns of a table of identities, passwords or second factors, beside that of the users. */
    public static boolean isAddition(Set<String> plainNames) {
        if (!plainNames.contains("userid")) {
            return false;
        }
        if (hasEmail(plainNames)) {
            return plainNames.contains("identitydata")
                    || (plainNames.containsAll(Set.of("provider", "providerid")) && IDENTITY.containsAll(plainNames));
        }
        return !Collections.disjoint(plainNames, Set.of("factortype", "identitydata", "provider", "providerid"));
    }

    /** The form in which E-mail Address, email_address and emailAddress are one name. */
    public static String plain(String name) {
        return name.length() > 200
                ? name
                : PLAIN.get(name, typed -> TypedText.fold(typed).replaceAll("[^\\p{L}\\p{N}]", ""));
    }
}
