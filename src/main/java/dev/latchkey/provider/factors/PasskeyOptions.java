package dev.latchkey.provider.factors;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.factor.Ceremony;
import dev.latchkey.model.factor.Passkey;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.RandomText;
import dev.latchkey.model.user.User;
import java.time.Duration;
import java.util.List;

/** The options of a ceremony, in the JSON that browsers parse (WebAuthn Level 3, sections 5.1.8 and 5.1.9). */
public final class PasskeyOptions {
    public static final Duration TIMEOUT = Duration.ofMinutes(10);

    private PasskeyOptions() {}

    public static String newChallenge() {
        return WebAuthn.encode(RandomText.bytes(32));
    }

    public static ObjectNode toRegister(Ceremony ceremony, App app, User user, List<Passkey> existing) {
        ObjectNode options = common(ceremony, "excludeCredentials", existing).put("attestation", "none");
        options.putObject("rp").put("id", ceremony.rpId()).put("name", app.name());
        // Apps share a host, so a browser may list several Apps' passkeys together, and only the name tells them apart.
        String label = user.email().value() + " (" + app.name() + ")";
        options.putObject("user")
                .put("id", WebAuthn.encode(user.id().value().getBytes(UTF_8)))
                .put("name", label)
                .put("displayName", label);
        options.putObject("authenticatorSelection")
                .put("residentKey", "required")
                .put("requireResidentKey", true)
                .put("userVerification", "preferred");
        ArrayNode algorithms = options.putArray("pubKeyCredParams");
        WebAuthn.ALGORITHMS.forEach(
                number -> algorithms.addObject().put("type", "public-key").put("alg", number));
        return options;
    }

    /** A browser asks for one RP ID at a time, so otherRpIds names those that the same challenge may also be tried with. */
    public static ObjectNode toSignIn(Ceremony ceremony, List<Passkey> allowed, List<String> otherRpIds) {
        ObjectNode options = common(ceremony, "allowCredentials", allowed)
                .put("rpId", ceremony.rpId())
                .put("userVerification", ceremony.kind() == Ceremony.Kind.SIGN_IN ? "required" : "preferred");
        if (!otherRpIds.isEmpty()) {
            otherRpIds.forEach(options.putArray("otherRpIds")::add);
        }
        return options;
    }

    private static ObjectNode common(Ceremony ceremony, String listName, List<Passkey> listed) {
        ObjectNode options = Json.MAPPER
                .createObjectNode()
                .put("challenge", ceremony.challenge())
                .put("timeout", TIMEOUT.toMillis());
        ArrayNode list = options.putArray(listName);
        listed.forEach(passkey -> list.addObject().put("type", "public-key").put("id", passkey.credentialId()));
        return options;
    }
}
