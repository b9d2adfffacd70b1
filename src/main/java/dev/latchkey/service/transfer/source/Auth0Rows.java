package dev.latchkey.service.transfer.source;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.provider.passwords.BcryptHash;
import dev.latchkey.provider.passwords.DigestHash;
import dev.latchkey.provider.passwords.ForeignHash;
import dev.latchkey.provider.passwords.HashFormats;
import dev.latchkey.provider.passwords.ScryptHash;

/** Auth0's export of profiles, its separate one of hashes, and the format of its own imports. */
final class Auth0Rows {
    private Auth0Rows() {}

    static void read(Draft draft) {
        Fields fields = draft.fields;
        draft.bare = fields.peek("id").has("$oid");
        ExternalId id = draft.bare
                ? fields.take(text -> new ExternalId("auth0|" + text), "altid", "id")
                : fields.take(ExternalId::new, "userid", "id");
        draft.externalId = id;
        JsonNode identities = fields.json("identities");
        identities.forEach(identity -> draft.vendorIdentity(
                identity.path("provider").asText(),
                identity.path("user_id").asText(),
                identity.at("/profileData/email").asText()));
        String[] parts = id == null ? new String[0] : id.value().split("\\|", 2);
        if (parts.length == 2) {
            draft.vendorIdentity(parts[0], parts[1], "");
        }
        readIdentifiers(draft);
        for (JsonNode factor : fields.json("mfafactors")) {
            if (factor.has("totp")) {
                draft.totp(factor.at("/totp/secret").asText());
            } else if (factor.at("/email/value")
                    .asText("-")
                    .equalsIgnoreCase(fields.peek("email").asText())) {
                draft.emailFactor = true;
            } else {
                draft.loseFactor("A second factor by phone, or by another address,");
            }
        }
        JsonNode custom = fields.json("custompasswordhash");
        if (!custom.isMissingNode()) {
            draft.password(() -> hash(custom));
        }
    }

    private static void readIdentifiers(Draft draft) {
        String email = draft.fields.peek("email").asText();
        for (JsonNode identifier : draft.fields.json("identifiers")) {
            String value = identifier.path("value").asText();
            if (identifier.path("type").asText().equals("email")
                    && (email.isEmpty() || email.equalsIgnoreCase(value))) {
                draft.email = new Email(value);
                draft.verified = requireNonNullElse(
                        draft.fields.flag("emailverified"),
                        identifier.path("verified").asBoolean());
                draft.fields.ignore("email");
            }
        }
    }

    private static ForeignHash hash(JsonNode custom) {
        String algorithm = custom.path("algorithm").asText();
        JsonNode hash = custom.path("hash");
        if (!custom.at("/password/encoding").asText("utf8").matches("utf-?8")) {
            throw new InvalidValue("is of a password in another encoding than UTF-8");
        }
        ForeignHash.Bytes salt = bytes(custom.path("salt"), "utf8");
        boolean suffix = custom.at("/salt/position").asText().equals("suffix");
        return switch (algorithm) {
            case "argon2", "pbkdf2", "ldap" ->
                HashFormats.parse(hash.path("value").asText());
            case "bcrypt" -> {
                if (!suffix && !salt.equals(ForeignHash.Bytes.NONE)) {
                    throw new InvalidValue(
                            "is by bcrypt with a salt before the password, which Latchkey does not know");
                }
                yield new BcryptHash(hash.path("value").asText(), salt, false);
            }
            case "scrypt" ->
                new ScryptHash(
                        ScryptHash.logOf(custom.path("cost").asInt(16_384)),
                        custom.path("blockSize").asInt(8),
                        custom.path("parallelization").asInt(1),
                        salt,
                        bytes(hash, "hex"));
            default ->
                new DigestHash(
                        algorithm.equals("hmac") ? hash.path("digest").asText() : algorithm,
                        bytes(hash.path("key"), "utf8"),
                        suffix ? ForeignHash.Bytes.NONE : salt,
                        suffix ? salt : ForeignHash.Bytes.NONE,
                        bytes(hash, "hex"));
        };
    }

    private static ForeignHash.Bytes bytes(JsonNode part, String usualEncoding) {
        String value = part.path("value").asText();
        return switch (part.path("encoding").asText(usualEncoding)) {
            case "hex" -> ForeignHash.Bytes.ofHex(value);
            case "base64" -> ForeignHash.Bytes.ofBase64(value);
            default -> ForeignHash.Bytes.ofText(value);
        };
    }
}
