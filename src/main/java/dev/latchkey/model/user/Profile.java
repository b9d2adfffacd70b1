package dev.latchkey.model.user;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.json.Patch;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.text.Name;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The standard claims of OpenID Connect Core section 5.1 that describe a person. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Profile(
        @Nullable Name name,
        @Nullable Name givenName,
        @Nullable Name familyName,
        @Nullable Name middleName,
        @Nullable Name nickname,
        @Nullable Name preferredUsername,
        @Nullable WebUrl profile,
        @Nullable WebUrl picture,
        @Nullable WebUrl website,
        @Nullable Name gender,
        @Nullable Birthdate birthdate,
        @Nullable TimeZoneName zoneinfo,
        @Nullable LanguageTag locale,
        @Nullable Name phoneNumber,
        @Nullable Boolean phoneNumberVerified,
        @Nullable PostalAddress address) {

    public static final Profile EMPTY = named(null, null);

    public Profile {
        address = PostalAddress.EMPTY.equals(address) ? null : address;
        phoneNumberVerified = phoneNumber == null ? null : Boolean.valueOf(Boolean.TRUE.equals(phoneNumberVerified));
    }

    public static Profile named(@Nullable Name given, @Nullable Name family) {
        return of(null, given, family, null);
    }

    public static Profile of(
            @Nullable Name name, @Nullable Name given, @Nullable Name family, @Nullable WebUrl picture) {
        return new Profile(
                name, given, family, null, null, null, null, picture, null, null, null, null, null, null, null, null);
    }

    /** A new phone number is unverified unless the patch says otherwise. */
    public Profile changedBy(Patch<Profile> patch) {
        Profile changed = patch.applyTo(this);
        return Objects.equals(changed.phoneNumber, phoneNumber) || patch.sets("phone_number_verified")
                ? changed
                : changed.withUnverifiedPhone();
    }

    private Profile withUnverifiedPhone() {
        return new Profile(
                name,
                givenName,
                familyName,
                middleName,
                nickname,
                preferredUsername,
                profile,
                picture,
                website,
                gender,
                birthdate,
                zoneinfo,
                locale,
                phoneNumber,
                false,
                address);
    }

    /** The name claim, or else the parts of a name that are known. */
    public Optional<String> fullName() {
        if (name != null) {
            return Optional.of(name.value());
        }
        return Stream.of(givenName, familyName)
                .filter(Objects::nonNull)
                .map(Name::value)
                .reduce((given, family) -> given + " " + family);
    }
}
