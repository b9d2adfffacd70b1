package dev.latchkey.service.transfer.source;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.Email;
import dev.latchkey.provider.passwords.BcryptHash;
import dev.latchkey.provider.passwords.DigestHash;
import dev.latchkey.provider.passwords.FirebaseHash;
import dev.latchkey.provider.passwords.ForeignHash;
import dev.latchkey.provider.passwords.HashFormats;
import dev.latchkey.provider.passwords.Pbkdf2Hash;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

final class ClerkRows {
    private ClerkRows() {}

    static void read(Draft draft) {
        Fields fields = draft.fields;
        Contacts addresses = contacts(fields, "email_address", "emailaddresses");
        List<String> unverified = addresses.unverified();
        List<String> all =
                addresses.all().stream().map(TypedText::fold).distinct().toList();
        if (!all.isEmpty()) {
            draft.email = new Fields(Json.MAPPER.createObjectNode().put("primary_email_address", all.get(0)))
                    .take(Email::new, "primaryemailaddress");
            if (fields.has("verifiedemailaddresses", "unverifiedemailaddresses", "emailaddresses")) {
                draft.verified = unverified.stream().map(TypedText::fold).noneMatch(all.get(0)::equals);
            }
        }
        if (all.size() > 1) {
            draft.warn("A user has one address, so these were left out: "
                    + String.join(", ", all.subList(1, all.size())) + ".");
        }
        readPhones(draft);
        for (JsonNode account : fields.json("externalaccounts")) {
            draft.vendorIdentity(
                    account.path("provider").asText(),
                    account.path("provider_user_id").asText(),
                    account.path("email_address").asText());
        }
        JsonNode unsafe = fields.json("unsafemetadata");
        if (!unsafe.isEmpty()) {
            draft.publicMetadata.set("unsafe", unsafe);
        }
        String hasher = TypedText.fold(fields.text("passwordhasher"));
        String digest = fields.text("passworddigest");
        if (!digest.isEmpty()) {
            draft.password(() -> hash(hasher, digest));
        }
    }

    /** Addresses or phone numbers, with the primary one first. */
    private record Contacts(List<String> all, List<String> unverified) {}

    /** The dashboard's export has lists of texts, and the Backend API has objects. */
    private static Contacts contacts(Fields fields, String key, String plural) {
        String primary = "primary" + key.replace("_", "");
        if (fields.isList(plural)) {
            List<String> verified = fields.list("verified" + plural, plural);
            List<String> unverified = fields.list("unverified" + plural);
            return new Contacts(
                    Stream.of(fields.list(primary), verified, unverified)
                            .flatMap(List::stream)
                            .distinct()
                            .toList(),
                    unverified);
        }
        String primaryId = fields.text(primary + "id");
        List<JsonNode> entries = fields.json(plural)
                .valueStream()
                .sorted(Comparator.comparing(entry -> !entry.path("id").asText().equals(primaryId)))
                .toList();
        return new Contacts(
                entries.stream().map(entry -> entry.path(key).asText()).toList(),
                entries.stream()
                        .filter(entry ->
                                !entry.at("/verification/status").asText().equals("verified"))
                        .map(entry -> entry.path(key).asText())
                        .toList());
    }

    private static void readPhones(Draft draft) {
        Contacts phones = contacts(draft.fields, "phone_number", "phonenumbers");
        List<String> unverified = phones.unverified();
        List<String> all = phones.all();
        if (!all.isEmpty()) {
            draft.profile
                    .put("phone_number", new Name(all.get(0)).value())
                    .put("phone_number_verified", !unverified.contains(all.get(0)));
        }
        if (all.size() > 1) {
            draft.warn("A user has one phone number, so the others were left out.");
        }
    }

    /** Several of its hashers write the same layout and mean different things by it. */
    private static ForeignHash hash(String hasher, String digest) {
        return switch (hasher) {
            case "bcrypt_peppered" ->
                HashFormats.parse(digest, "(.{60}):(.+)", in -> new BcryptHash(in.text(1), in.plain(2), false));
            case "pbkdf2_sha256" ->
                HashFormats.parse(
                        digest, "\\w+:#:*:*", in -> new Pbkdf2Hash("sha256", in.number(1), in.base64(2), in.base64(3)));
            case "pbkdf2_sha1" ->
                HashFormats.parse(
                        digest, "\\w+:#:*:*(?::#)?", in -> new Pbkdf2Hash("sha1", in.number(1), in.hex(2), in.hex(3)));
            case "pbkdf2_sha512" ->
                HashFormats.parse(
                        digest, "\\w+:#:*:*", in -> new Pbkdf2Hash("sha512", in.number(1), in.plain(2), in.hex(3)));
            case "pbkdf2_sha512_hex" ->
                HashFormats.parse(
                        digest, "\\w+:#:*:*", in -> new Pbkdf2Hash("sha512", in.number(1), in.hex(2), in.hex(3)));
            case "scrypt_firebase" ->
                HashFormats.parse(
                        digest,
                        "*:*:*:*:#:#",
                        in -> new FirebaseHash(
                                new FirebaseHash.Project(in.base64(3), in.base64(4), in.number(5), in.number(6)),
                                in.base64(2),
                                in.base64(1)));
            case "md5_salted", "sha256_salted" ->
                HashFormats.parse(
                        digest,
                        "*:(.+)",
                        in -> DigestHash.salted(
                                hasher.replace("_salted", ""), ForeignHash.Bytes.NONE, in.plain(2), in.hex(1)));
            case "",
                    "bcrypt",
                    "argon2i",
                    "argon2id",
                    "pbkdf2_sha256_django",
                    "scrypt_werkzeug",
                    "bcrypt_sha256_django",
                    "md5",
                    "phpass",
                    "md5_phpass",
                    "sha256",
                    "ldap_ssha" -> HashFormats.parse(digest);
            default -> throw new InvalidValue("is by " + hasher + ", which Latchkey does not know");
        };
    }
}
