package dev.latchkey.config;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.net.WebOrigin;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.social.ConnectionSettings;
import dev.latchkey.model.social.Vendor;
import dev.latchkey.model.text.Name;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/**
 * The operator's part in social login.
 *
 * @param platform the providers that tenants may sign in with
 * @param baseUrls what replaces scheme and host in a vendor's endpoints, for all Apps
 */
public record SocialSettings(Map<Vendor, Registration> platform, Map<Vendor, WebOrigin> baseUrls) {
    public record Registration(ConnectionSettings settings, Secret secret) {}

    static SocialSettings from(Environment env) {
        Map<Vendor, Registration> platform = new EnumMap<>(Vendor.class);
        Map<Vendor, WebOrigin> baseUrls = new EnumMap<>(Vendor.class);
        for (Vendor vendor : Vendor.values()) {
            String prefix = "SOCIAL_" + vendor.name() + "_";
            env.get(prefix + "BASE_URL", WebOrigin::new).ifPresent(url -> baseUrls.put(vendor, url));
            registration(env, prefix, vendor == Vendor.APPLE)
                    .ifPresent(registration -> platform.put(vendor, registration));
        }
        return new SocialSettings(platform, baseUrls);
    }

    private static Optional<Registration> registration(Environment env, String prefix, boolean isApple) {
        Optional<Name> clientId = env.get(prefix + "CLIENT_ID", Name::new);
        Optional<Secret> secret = env.get(prefix + "CLIENT_SECRET", Secret::new);
        Name teamId = isApple ? env.get(prefix + "TEAM_ID", Name::new).orElse(null) : null;
        Name keyId = isApple ? env.get(prefix + "KEY_ID", Name::new).orElse(null) : null;
        Optional<Secret> key = isApple ? env.get(prefix + "PRIVATE_KEY", Secret::new) : Optional.empty();
        Secret chosen = key.or(() -> secret).orElse(null);
        if (clientId.isPresent() != (chosen != null)) {
            throw new StartFailure(Environment.PREFIX + prefix + "CLIENT_ID and its secret must be set together.");
        }
        if ((teamId == null) != (keyId == null) || (key.isPresent() && teamId == null)) {
            throw new StartFailure(
                    Environment.PREFIX + prefix + "TEAM_ID, _KEY_ID and _PRIVATE_KEY must be set together.");
        }
        return clientId.map(id -> new Registration(
                new ConnectionSettings(id, true, null, null, teamId, keyId, null, null, null, null, null, null),
                requireNonNull(chosen)));
    }
}
