package dev.latchkey.service.transfer.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.transfer.Realm;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.Email;
import dev.latchkey.provider.passwords.Argon2Hash;
import dev.latchkey.provider.passwords.ForeignHash;
import dev.latchkey.provider.passwords.HashFormats;
import dev.latchkey.provider.passwords.Pbkdf2Hash;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.codec.binary.Base32;

final class KeycloakRows {
    private static final Map<String, Duties.RequiredAction> ACTIONS = Map.of(
            "UPDATE_PASSWORD",
            Duties.RequiredAction.SET_PASSWORD,
            "CONFIGURE_TOTP",
            Duties.RequiredAction.ENROLL_FACTOR);

    private KeycloakRows() {}

    static void read(Draft draft, Realm realm) {
        Fields fields = draft.fields;
        if (fields.has("serviceaccountclientid")) {
            draft.leaveOut("This is the service account of a client, and was left out.");
            return;
        }
        fields.json("credentials").forEach(credential -> credential(draft, credential));
        fields.json("federatedidentities")
                .forEach(link -> draft.identity(
                        link.path("identityProvider").asText(),
                        link.path("userId").asText(),
                        link.path("userName").asText()));
        for (String action : fields.list("requiredactions")) {
            Optional.ofNullable(ACTIONS.get(action))
                    .ifPresentOrElse(
                            draft.requiredActions::add,
                            () -> draft.warn("The required action " + action + " was left out."));
        }
        Draft.merge(draft.privateMetadata, fields.json("attributes"));
        KeycloakRoles.read(draft, realm);
        if (!fields.has("email") && fields.peek("username").asText().contains("@")) {
            draft.email = fields.take(Email::new, "username");
        }
        fields.hide("totp");
    }

    /** Newer exports have the secret and its parameters as JSON inside strings, and older ones have them flat. */
    private static void credential(Draft draft, JsonNode credential) {
        JsonNode secret = credential.has("secretData")
                ? Fields.parse(credential.path("secretData").asText())
                : credential;
        JsonNode data = credential.has("credentialData")
                ? Fields.parse(credential.path("credentialData").asText())
                : credential;
        String type = credential.path("type").asText();
        String value =
                secret.path("hashedSaltedValue").asText(secret.path("value").asText());
        if (type.equals("password")) {
            if (data.has("algorithm")) {
                draft.password(() -> hash(data, value, secret.path("salt").asText()));
            } else {
                draft.plainPassword = new Password(value);
            }
            if (credential.path("temporary").asBoolean()) {
                draft.requiredActions.add(Duties.RequiredAction.SET_PASSWORD);
            }
        } else if (type.equals("totp")
                || (type.equals("otp") && data.path("subType").asText("totp").equals("totp"))) {
            // Unless it says otherwise, the key is the bytes of the text.
            draft.totp(
                    data.path("secretEncoding").asText().equals("BASE32")
                            ? value
                            : new Base32().encodeToString(value.getBytes(UTF_8)),
                    data.path("algorithm").asText("sha1"),
                    data.path("digits").asInt(6),
                    data.path("period").asInt(30));
        } else if (Set.of("otp", "hotp", "webauthn").contains(type)) {
            draft.loseFactor("A credential of the type " + data.path("subType").asText(type));
        } else if (!type.equals("password-history")) {
            draft.warn("A credential of the type " + type + " was left out.");
        }
    }

    private static ForeignHash hash(JsonNode data, String value, String salt) {
        String algorithm = data.path("algorithm").asText();
        int iterations = data.path("hashIterations").asInt();
        Function<String, JsonNode> parameter =
                name -> data.path("additionalParameters").path(name).path(0);
        if (algorithm.equals("argon2")) {
            return new Argon2Hash(
                    parameter.apply("type").asText("id"),
                    parameter.apply("version").asText().equals("1.0") ? 16 : 19,
                    parameter.apply("memory").asInt(7168),
                    iterations,
                    parameter.apply("parallelism").asInt(1),
                    ForeignHash.Bytes.ofBase64(salt),
                    ForeignHash.Bytes.ofBase64(value));
        }
        return algorithm.startsWith("pbkdf2")
                ? new Pbkdf2Hash(
                        algorithm.equals("pbkdf2") ? "sha1" : algorithm.replace("pbkdf2-", ""),
                        iterations,
                        ForeignHash.Bytes.ofBase64(salt),
                        ForeignHash.Bytes.ofBase64(value))
                : HashFormats.parse(value);
    }
}
