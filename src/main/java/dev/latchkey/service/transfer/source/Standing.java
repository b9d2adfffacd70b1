package dev.latchkey.service.transfer.source;

import dev.latchkey.model.text.TypedText;
import dev.latchkey.provider.files.FieldNames;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Whether a user's address is verified, and whether they may sign in, however a file says so. */
final class Standing {
    /** Those that speak of the address come first. */
    static final String[] VERIFIED = {
        "emailverified",
        "isemailverified",
        "emailconfirmed",
        "isemailconfirmed",
        "verifiedemail",
        "hasverifiedemail",
        "emailverifiedat",
        "emailconfirmedat",
        "emailverifiedon",
        "emailverifieddate",
        "emailverification",
        "verified",
        "isverified",
        "confirmed",
        "isconfirmed",
        "verifiedat",
        "confirmedat",
        "verifiedon",
        "confirmedon"
    };

    private static final Pattern BARRED = Pattern.compile(
            "disabled|inactive|notactive|suspended|banned|blocked|locked|lockedout|deactivated|deprovisioned|archived|closed|"
                    + "cancell?ed|terminated|revoked|rejected|frozen|expired|spam|compromised|ldapblocked|false|f|no");
    private static final Pattern GONE = Pattern.compile("deleted|removed|trash|trashed");
    private static final Pattern ADMITTED = Pattern.compile("active|activated|enabled|normal|ok|approved|true|t|yes");

    private Standing() {}

    static boolean isVerified(Draft draft) {
        Fields fields = draft.fields;
        if (draft.verified != null) {
            return draft.verified;
        }
        for (String name : VERIFIED) {
            Boolean verified = fields.take(Standing::verified, name);
            // An empty time says that it has not happened, while an empty flag says nothing.
            if (verified != null || (fields.has(name) && name.matches(".*(at|edon|date)"))) {
                return Boolean.TRUE.equals(verified);
            }
        }
        return draft.options.verified();
    }

    /** Any one field that bars a user does, whatever the others say. */
    static void read(Draft draft) {
        Fields fields = draft.fields;
        for (String name : fields.unreadNames()) {
            switch (FieldNames.restrictionOf(name)) {
                case BAN -> ban(draft, name);
                case BAN_END -> draft.banned |= endsAfterNow(draft, name).orElse(false);
                case ENABLED ->
                    draft.banned |= Boolean.FALSE.equals(fields.take(text -> isSet(text, ADMITTED, BARRED), name));
                case DELETION ->
                    leaveOutIf(draft, Boolean.TRUE.equals(fields.take(text -> isSet(text, GONE, ADMITTED), name)));
                case STATUS -> status(draft, name);
                case OTHER, NONE -> {}
            }
        }
    }

    private static boolean verified(String text) {
        return switch (FieldNames.plain(text)) {
            case "verified", "confirmed" -> true;
            case "unverified", "notverified", "unconfirmed", "notconfirmed", "pending" -> false;
            default -> Spellings.isSet(text);
        };
    }

    private static boolean isSet(Fields fields, String name) {
        return Boolean.TRUE.equals(fields.take(text -> isSet(text, BARRED, ADMITTED), name));
    }

    /** A flag may hold the word for the state, as well as a truth or a time. */
    private static boolean isSet(String text, Pattern yes, Pattern no) {
        if (Spellings.isTruth(text)) {
            return Spellings.truth(text);
        }
        String word = FieldNames.plain(text);
        return yes.matcher(word).matches() || (!no.matcher(word).matches() && Spellings.isSet(text));
    }

    /** Better Auth leaves its flag set when a ban runs out. */
    private static void ban(Draft draft, String name) {
        if (isSet(draft.fields, name)
                && (!name.equals("banned") || endsAfterNow(draft, "banexpires").orElse(true))) {
            draft.banned = true;
            if (name.contains("locked") && !name.contains("blocked")) {
                draft.warn("The user was locked, and is banned here until you lift it.");
            }
        }
    }

    private static Optional<Boolean> endsAfterNow(Draft draft, String name) {
        Optional<Instant> end = Optional.ofNullable(draft.fields.take(draft.dates::end, name));
        end.filter(draft.dates.now()::isBefore)
                .ifPresent(time ->
                        draft.warn("The user's ban was to end at " + time + ". Here it lasts until you lift it."));
        return end.map(draft.dates.now()::isBefore);
    }

    private static void leaveOutIf(Draft draft, boolean deleted) {
        if (deleted && !draft.leftOut) {
            draft.leaveOut("This user was deleted, and was left out.");
        }
    }

    /** A number cannot be read, since 0 is active in one framework and blocked in the next. */
    private static void status(Draft draft, String name) {
        String given = draft.fields.peek(name).asText();
        String status = FieldNames.plain(given);
        draft.banned |= BARRED.matcher(status).matches();
        leaveOutIf(draft, GONE.matcher(status).matches());
        if (Stream.of(BARRED, GONE, ADMITTED)
                .anyMatch(words -> words.matcher(status).matches())) {
            draft.fields.ignore(name);
        } else if (name.endsWith("status")) {
            draft.warnOnce(
                    "The " + draft.fields.nameOf(name) + " '" + TypedText.printable(given, 40)
                            + "' is not understood, and users who have it are not banned. If they should be, add a column banned.");
        }
    }
}
