package dev.latchkey.service.transfer.source;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.provider.files.FieldNames;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
                    + "cancell?ed|terminated|revoked|rejected|frozen|expired|spam|compromised|ldapblocked|blockedpending.*|false|f|no");
    private static final Pattern GONE = Pattern.compile("deleted|removed|trash|trashed");
    private static final Pattern ADMITTED = Pattern.compile("active|activated|enabled|normal|ok|approved|true|t|yes");

    private static final Pattern UNCONFIRMED = Pattern.compile("unverified|notverified|unconfirmed|notconfirmed");
    /** As in USER_STATE_INACTIVE. */
    private static final Pattern STATUS_PREFIX = Pattern.compile("^(user|account)?(state|status)");

    private static final Pattern TIME_OF_BAN = Pattern.compile("(.*ed)(at|on|date|time)");

    private Standing() {}

    static boolean isVerified(Draft draft) {
        Fields fields = draft.fields;
        if (draft.verified != null) {
            return draft.verified;
        }
        boolean denied = Stream.of("userstatus", "accountstatus", "status", "state")
                .anyMatch(name -> UNCONFIRMED
                        .matcher(FieldNames.plain(fields.peek(name).asText()))
                        .matches());
        for (String name : VERIFIED) {
            Boolean verified = fields.take(text -> verified(text, name), name);
            // An empty time says that it has not happened.
            if (verified != null || (fields.has(name) && name.matches(".*(at|edon|date)"))) {
                return Boolean.TRUE.equals(verified);
            }
            // An empty cell says nothing, unless it is Auth.js's, which is a time.
            denied |= fields.peek(name).isNull() || fields.nameOf(name).equals("emailVerified");
        }
        return !denied && draft.options.verified();
    }

    /** Any one field that bars a user does, whatever the others say. */
    static void read(Draft draft) {
        Fields fields = draft.fields;
        List<String> names = fields.unreadNames();
        // These come first, since they read the time at which they end.
        names.stream()
                .filter(name -> FieldNames.restrictionOf(name) == FieldNames.Restriction.BAN)
                .forEach(name -> ban(draft, name));
        for (String name : names) {
            switch (FieldNames.restrictionOf(name)) {
                case BAN_END ->
                    draft.banIf(
                            end(draft, name).filter(draft.dates.now()::isBefore).isPresent(), name);
                case ENABLED ->
                    draft.banIf(Boolean.FALSE.equals(fields.take(text -> isSet(text, ADMITTED, BARRED), name)), name);
                case DELETION ->
                    leaveOutIf(draft, Boolean.TRUE.equals(fields.take(text -> isSet(text, GONE, ADMITTED), name)));
                case STATUS -> status(draft, name);
                case BAN, OTHER, NONE -> {}
            }
        }
    }

    static @Nullable Instant expiry(Draft draft) {
        Instant end = draft.fields.take(draft.dates::end, "expiresat", "accountexpiresat", "accountexpires");
        if (end != null && end.isBefore(draft.dates.now()) && !draft.fields.isExact()) {
            draft.warnOnce(
                    "This account has expired, as has any later one whose expiry is past. Their users cannot sign in.");
        }
        return end;
    }

    /** Under the name email_verification, anything but a truth may be a code that is still to be entered. */
    private static boolean verified(String text, String name) {
        String word = FieldNames.plain(text);
        if (word.equals("verified") || word.equals("confirmed")) {
            return true;
        }
        return !UNCONFIRMED.matcher(word).matches()
                && !word.equals("pending")
                && (!name.equals("emailverification") || Spellings.isTruth(text))
                && Spellings.isSet(text);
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

    /** Better Auth leaves its flag set when a ban runs out, and Discourse the time at which it began. */
    private static void ban(Draft draft, String name) {
        if (!isSet(draft.fields, name)) {
            return;
        }
        Matcher began = TIME_OF_BAN.matcher(name);
        Optional<Instant> end = began.matches()
                ? end(draft, began.group(1) + "until", began.group(1) + "till")
                : name.equals("banned") ? end(draft, "banexpires") : Optional.empty();
        if (end.isPresent() && !end.get().isAfter(draft.dates.now())) {
            draft.warn("The user's ban ended at " + end.get() + ", and was left out.");
            return;
        }
        draft.banIf(true, name);
        if (name.contains("locked") && !name.contains("blocked")) {
            draft.warn("The user was locked, and is banned here until you lift it.");
        }
    }

    /** The start of 1970 stands for no end. */
    private static Optional<Instant> end(Draft draft, String... names) {
        Optional<Instant> end = Optional.<Instant>ofNullable(draft.fields.take(draft.dates::end, names))
                .filter(time -> !Dates.isZero(time));
        end.filter(draft.dates.now()::isBefore)
                .ifPresent(time ->
                        draft.warn("The user's ban was to end at " + time + ". Here it lasts until you lift it."));
        return end;
    }

    private static void leaveOutIf(Draft draft, boolean deleted) {
        if (deleted && !draft.leftOut) {
            draft.leaveOut("This user was deleted, and was left out.");
        }
    }

    /** A number cannot be read, since 0 is active in one framework and blocked in the next. */
    private static void status(Draft draft, String name) {
        JsonNode value = draft.fields.peek(name);
        List<String> given =
                value.isContainerNode() ? Lists.ofJson(value).orElse(List.of("{…}")) : List.of(value.asText());
        given.forEach(word -> status(draft, name, word));
    }

    private static void status(Draft draft, String name, String given) {
        String status = STATUS_PREFIX.matcher(FieldNames.plain(given)).replaceFirst("");
        // A state may be part of an address, as NO is.
        boolean mayBePlace = name.equals("state");
        if (mayBePlace && given.strip().matches("\\p{Alpha}{1,2}")) {
            return;
        }
        draft.banIf(BARRED.matcher(status).matches(), name);
        leaveOutIf(draft, GONE.matcher(status).matches());
        if (Stream.of(BARRED, GONE, ADMITTED)
                .anyMatch(words -> words.matcher(status).matches())) {
            draft.fields.ignore(name);
        } else if (!mayBePlace || !draft.fields.has("city", "country", "zip", "zipcode", "postalcode")) {
            draft.warnOnce(
                    "The " + draft.fields.nameOf(name) + " '" + TypedText.printable(given, 40)
                            + "' is not understood, and users who have it are not banned. If they should be, add a column banned.");
        }
    }
}
