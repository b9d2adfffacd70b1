package dev.latchkey.service.client;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.tokens.ClientJwts;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Refuses settings with which a client could never work, while whoever gave them is still there to mend them. */
@Singleton
public class ClientChecks {
    private final Outbound outbound;

    ClientChecks(Outbound outbound) {
        this.outbound = outbound;
    }

    public ClientSettings check(ClientSettings settings) {
        Optional.ofNullable(settings.backchannelLogoutUri())
                .ifPresent(url -> outbound.requireCallable("backchannel_logout_uri", url));
        Optional.ofNullable(settings.jwksUri()).ifPresent(url -> outbound.requireCallable("jwks_uri", url));
        if (settings.jwks() != null && !ClientJwts.hasUsableKey(settings.jwks())) {
            throw Refusal.invalid("jwks", "must have a signing key: P-256, Ed25519, or RSA of 2048 to 4096 bits");
        }
        return settings;
    }
}
