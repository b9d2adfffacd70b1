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
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the fields that go by obvious names, in any source's file, and finishes the user. */
final class CommonFields {
    private record Claim(String name, Function<String, ? extends TextValue> type, List<String> aliases) {}

    private static final List<Claim> CLAIMS = List.of(
            claim("given_name", Name::new, "givenname", "firstname", "first", "forename", "vorname", "prénom"),
            claim("family_name", Name::new, "familyname", "lastname", "last", "surname", "nachname"),
            claim("name", Name::new, "name", "fullname", "displayname"),
            claim("middle_name", Name::new, "middlename"),
            claim("nickname", Name::new, "nickname"),
            claim("preferred_username", Name::new, "preferredusername"),
            claim("picture", WebUrl::new, "picture", "photourl", "avatarurl", "imageurl", "avatar", "image"),
            claim("profile", WebUrl::new, "profile"),
            claim("website", WebUrl::new, "website", "userurl"),
            claim("gender", Name::new, "gender"),
            claim("zoneinfo", TimeZoneName::new, "zoneinfo", "timezone"),
            claim("locale", LanguageTag::new, "locale", "language"),
            claim("phone_number", Name::new, "phonenumber", "phone", "primaryphonenumber", "mobile"));
    static final String[] EMAIL = FieldNames.EMAIL.toArray(String[]::new);

    static final String[] ID = {"externalid", "id", "userid", "uid", "localid", "pk", "sub"};

    private static final String[] CREATED = {
        "createdat",
        "createdtimestamp",
        "created",
        "datejoined",
        "signupdate",
        "insertedat",
        "createdon",
        "datecreated",
        "createddate",
        "registeredat",
        "userregistered",
        "userregdate",
        "registerdate",
        "usercreatedate",
        "createtime"
    };
    private static final String[] LAST_SIGN_IN = {
        "currentsigninat", "lastsigninat", "lastsignedinat", "lastlogin", "lastloginat", "lastvisitdate"
    };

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
        ExternalId id = draft.externalId != null ? draft.externalId : fields.take(Spellings::id, ID);
        if (draft.supplement) {
            return new Newcomer(
                    draft.row, id, null, false, draft.identities, draft.totp, false, hashOf(draft, hasher), null);
        }
        Email email = draft.email != null ? draft.email : fields.take(Email::new, EMAIL);
        if (email == null) {
            throw new InvalidValue("The row", "has no e-mail address, which every user needs");
        }
        UserDetails details = details(draft, email, id);
        Secrets.readPassword(draft);
        Secrets.readTotp(draft);
        Instant created = requireNonNullElse(draft.date(draft.dates::past, CREATED), now);
        Instant lastSignIn = draft.date(draft.dates::past, LAST_SIGN_IN);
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
        PasswordHash hash = hashOf(draft, hasher);
        User user = new User(
                UserId.random(),
                app,
                details,
                profile(draft, email),
                duties,
                hash,
                0,
                created.isAfter(now) ? now : created,
                now,
                lastSignIn);
        return new Newcomer(
                draft.row, id, user, draft.bare, draft.identities, draft.totp, emailFactor, hash, draft.member);
    }

    private static @Nullable PasswordHash hashOf(Draft draft, Function<Password, PasswordHash> hasher) {
        return draft.plainPassword == null ? draft.hash : hasher.apply(draft.plainPassword);
    }

    private static UserDetails details(Draft draft, Email email, @Nullable ExternalId id) {
        Fields fields = draft.fields;
        for (String name : List.of("roles", "role")) {
            if (fields.isList(name)) {
                fields.list(name).forEach(role -> draft.roles.add(new Role(role)));
            } else {
                fields.ignore(name);
                draft.warnOnce(
                        "The field " + fields.nameOf(name) + " is not always a list of names, and was then left out.");
            }
        }
        Draft.merge(draft.publicMetadata, fields.json("publicmetadata", "usermetadata"));
        Draft.merge(draft.privateMetadata, fields.json("privatemetadata", "appmetadata", "metadata"));
        draft.publicMetadata.setAll(fields.group("user_metadata."));
        draft.privateMetadata.setAll(fields.group("app_metadata."));
        return new UserDetails(
                email,
                Standing.isVerified(draft),
                username(draft, email),
                draft.roles,
                metadata(draft.publicMetadata),
                metadata(draft.privateMetadata),
                draft.banned,
                Standing.expiry(draft),
                id);
    }

    private static @Nullable Username username(Draft draft, Email email) {
        String text = draft.fields.text("username", "login", "userlogin");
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
        Birthdate birthdate = draft.date(
                fields.isExact() ? Birthdate::new : draft.dates::birthdate,
                "birthdate",
                "dateofbirth",
                "birthday",
                "dob");
        Optional.ofNullable(birthdate).ifPresent(date -> profile.put("birthdate", date.value()));
        Optional.ofNullable(fields.take(
                        Spellings::isSet,
                        "phonenumberverified",
                        "phoneverified",
                        "phonenumberconfirmed",
                        "phoneverifiedat"))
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
