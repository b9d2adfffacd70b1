package dev.latchkey.service.transfer.source;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.Newcomer;
import dev.latchkey.model.user.Birthdate;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.model.user.LanguageTag;
import dev.latchkey.model.user.Metadata;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.Role;
import dev.latchkey.model.user.TimeZoneName;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.model.user.Username;
import dev.latchkey.provider.files.FieldNames;
import dev.latchkey.provider.passwords.ForeignHash;
import dev.latchkey.provider.passwords.HashFormats;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the fields that go by obvious names, in any source's file, and finishes the user. */
final class CommonFields {
    static final String[] VERIFIED = {
        "emailverified", "verified", "isverified", "emailconfirmed", "confirmed", "isemailverified"
    };

    private record Claim(String name, Function<String, ? extends TextValue> type, List<String> aliases) {}

    private static final List<Claim> CLAIMS = List.of(
            claim("given_name", Name::new, "givenname", "firstname", "first", "forename", "vorname", "prénom"),
            claim("family_name", Name::new, "familyname", "lastname", "last", "surname", "nachname"),
            claim("name", Name::new, "name", "fullname", "displayname"),
            claim("middle_name", Name::new, "middlename"),
            claim("nickname", Name::new, "nickname"),
            claim("preferred_username", Name::new, "preferredusername"),
            claim("picture", WebUrl::new, "picture", "photourl", "avatarurl", "imageurl", "avatar"),
            claim("profile", WebUrl::new, "profile"),
            claim("website", WebUrl::new, "website"),
            claim("gender", Name::new, "gender"),
            claim("zoneinfo", TimeZoneName::new, "zoneinfo", "timezone"),
            claim("locale", LanguageTag::new, "locale", "language"),
            claim("phone_number", Name::new, "phonenumber", "phone", "primaryphonenumber", "mobile"));
    private static final String[] EMAIL = FieldNames.EMAIL.toArray(String[]::new);

    private CommonFields() {}

    private static void readProfile(Draft draft, Function<Claim, @Nullable TextValue> read) {
        for (Claim claim : CLAIMS) {
            TextValue value = draft.profile.has(claim.name()) ? null : read.apply(claim);
            if (value != null) {
                draft.profile.put(claim.name(), value.value());
            }
        }
    }

    /** For the metadata in which some vendors keep the profile. */
    static void readProfileFrom(Draft draft, JsonNode metadata) {
        Fields inner = new Fields(metadata);
        readProfile(
                draft,
                claim -> claim.aliases().stream()
                        .flatMap(
                                alias -> InvalidValue.ifValid(() -> claim.type().apply(inner.text(alias))).stream())
                        .findFirst()
                        .orElse(null));
    }

    static Newcomer finish(Draft draft, AppId app, Function<Password, PasswordHash> hasher, Instant now) {
        Fields fields = draft.fields;
        ExternalId id = draft.externalId != null
                ? draft.externalId
                : fields.take(ExternalId::new, "externalid", "id", "userid", "uid", "localid");
        if (draft.supplement) {
            return new Newcomer(draft.row, id, null, false, draft.identities, draft.totp, false);
        }
        Email email = draft.email != null ? draft.email : fields.take(Email::new, EMAIL);
        if (email == null) {
            throw new InvalidValue("The row", "has no e-mail address, which every user needs");
        }
        UserDetails details = details(draft, email, id);
        readSecrets(draft);
        Instant created = requireNonNullElse(
                draft.optional(
                        text -> time(draft, text),
                        "createdat",
                        "createdtimestamp",
                        "created",
                        "datejoined",
                        "signupdate"),
                now);
        Instant lastSignIn =
                draft.optional(text -> time(draft, text), "lastsigninat", "lastsignedinat", "lastlogin", "lastloginat");
        fields.list("requiredactions")
                .forEach(action -> draft.requiredActions.add(WireName.parse(Duties.RequiredAction.class, action)));
        boolean emailFactor = draft.emailFactor || Boolean.TRUE.equals(fields.flag("emailsecondfactor"));
        if (draft.lostFactor && draft.totp == null && !emailFactor) {
            draft.requiredActions.add(Duties.RequiredAction.ENROLL_FACTOR);
        }
        Duties duties = new Duties(
                draft.requiredActions,
                draft.optional(Duties.Notice::new, "notice"),
                draft.optional(Name::new, "acceptedtermsversion"));
        fields.ignore("updatedat", "id");
        User user = new User(
                UserId.random(),
                app,
                details,
                profile(draft, email),
                duties,
                draft.plainPassword == null ? draft.hash : hasher.apply(draft.plainPassword),
                0,
                created.isAfter(now) ? now : created,
                now,
                lastSignIn);
        return new Newcomer(draft.row, id, user, draft.bare, draft.identities, draft.totp, emailFactor);
    }

    static Instant time(Draft draft, String text) {
        return Spellings.time(text, draft.options.dateOrder());
    }

    private static UserDetails details(Draft draft, Email email, @Nullable ExternalId id) {
        Fields fields = draft.fields;
        Boolean verified = draft.verified != null ? draft.verified : fields.flag(VERIFIED);
        boolean banned = Boolean.TRUE.equals(fields.flag("banned", "blocked", "disabled", "suspended", "isbanned"))
                || Boolean.FALSE.equals(fields.flag("enabled", "active", "isactive"));
        fields.list("roles", "role").forEach(role -> draft.roles.add(new Role(role)));
        Draft.merge(draft.publicMetadata, fields.json("publicmetadata", "usermetadata"));
        Draft.merge(draft.privateMetadata, fields.json("privatemetadata", "appmetadata", "metadata"));
        draft.publicMetadata.setAll(fields.group("user_metadata."));
        draft.privateMetadata.setAll(fields.group("app_metadata."));
        return new UserDetails(
                email,
                requireNonNullElse(verified, draft.options.verified()),
                username(draft, email),
                draft.roles,
                metadata(draft.publicMetadata),
                metadata(draft.privateMetadata),
                banned || draft.banned,
                fields.take(text -> time(draft, text), "expiresat"),
                id);
    }

    private static @Nullable Username username(Draft draft, Email email) {
        String text = draft.fields.text("username", "login");
        try {
            return text.isEmpty() || TypedText.fold(text).equals(email.value()) ? null : new Username(text);
        } catch (InvalidValue invalid) {
            draft.notes.add(ImportNote.error(
                    draft.row, "The username " + invalid.reason() + ", so the user signs in by address alone."));
            return null;
        }
    }

    private static Metadata metadata(ObjectNode fields) {
        try {
            return fields.isEmpty()
                    ? Metadata.EMPTY
                    : Metadata.of(Fields.parse("[[" + fields + "]]").at("/0/0"));
        } catch (InvalidValue invalid) {
            throw new InvalidValue("Metadata", "must be at most 16 KiB of JSON, and not nested too deeply");
        }
    }

    private static void readSecrets(Draft draft) {
        Fields fields = draft.fields;
        String hash =
                fields.text("passwordhash", "hashedpassword", "passworddigest", "encryptedpassword", "hash", "pwhash");
        String salt = fields.text("salt", "passwordsalt");
        String either = hash.isEmpty() ? fields.text("password") : "";
        if (draft.options.plainPasswords() && !either.isEmpty()) {
            draft.plainPassword = new Password(fields.peek("password").asText());
        } else if (!(hash + either).isEmpty() && !(hash + either).matches("!(\\p{Alnum}{40})?")) {
            // The ! is how Django marks a user who has no password.
            draft.password(() -> hashIn(hash + either, salt, hash.isEmpty()));
        }
        String totp = fields.text("totpsecret", "otpsecret", "mfasecret", "totp");
        if (!totp.isEmpty()) {
            draft.totp(totp);
        }
    }

    private static ForeignHash hashIn(String text, String salt, boolean mayBePlain) {
        ForeignHash hash;
        try {
            hash = HashFormats.parse(text);
        } catch (InvalidValue invalid) {
            throw mayBePlain
                    ? new InvalidValue(
                            invalid.reason() + " (for passwords in the clear, give the option plain_passwords)")
                    : invalid;
        }
        if (!salt.isEmpty() && text.matches("\\p{XDigit}+")) {
            throw new InvalidValue("has its salt in a column of its own, which does not say where the salt goes");
        }
        return hash;
    }

    private static Profile profile(Draft draft, Email email) {
        Fields fields = draft.fields;
        readProfile(
                draft,
                claim -> draft.optional(
                        text -> claim.type()
                                .apply(TypedText.isPlain(text) ? text : text.replaceAll("[\\t\\r\\n]+", " ")),
                        claim.aliases().toArray(String[]::new)));
        ObjectNode profile = draft.profile;
        // Auth0 fills the name with the address.
        if (!fields.isExact() && profile.path("name").asText().equalsIgnoreCase(email.value())) {
            profile.remove("name");
        }
        Birthdate birthdate = draft.optional(
                text -> new Birthdate(
                        text.length() == 4
                                ? text
                                : Spellings.date(text, draft.options.dateOrder())
                                        .toString()),
                "birthdate",
                "dateofbirth",
                "birthday");
        Optional.ofNullable(birthdate).ifPresent(date -> profile.put("birthdate", date.value()));
        Optional.ofNullable(fields.flag("phonenumberverified", "phoneverified"))
                .ifPresent(verified -> profile.put("phone_number_verified", verified));
        if (fields.peek("address").isObject()) {
            profile.set("address", fields.json("address"));
        }
        try {
            return Json.MAPPER.treeToValue(profile, Profile.class);
        } catch (JsonProcessingException e) {
            throw new InvalidValue("address", "must have the fields of OpenID Connect's address claim");
        }
    }

    private static Claim claim(String name, Function<String, ? extends TextValue> type, String... aliases) {
        return new Claim(name, type, List.of(aliases));
    }
}
