package dev.latchkey.model.social;

import dev.latchkey.model.text.Name;
import java.util.Objects;

/** An App's connection to a provider. */
public record Connection(ProviderName name, ConnectionSettings settings) {
    public String title() {
        Name chosen = settings.displayName();
        return chosen != null ? chosen.value() : name.title();
    }

    public boolean linksByEmail() {
        return !Boolean.FALSE.equals(settings.linkByEmail());
    }

    public Connection linkingByEmail(boolean links) {
        return new Connection(name, settings.linkingByEmail(links));
    }

    /** Whether the same party decides who signs in. At many providers, whoever has a client can shape its tokens. */
    public boolean leadsToSameAs(Connection other) {
        return Objects.equals(settings.issuer(), other.settings.issuer())
                && clientId().equals(other.clientId());
    }

    public String clientId() {
        return settings.clientId().value();
    }
}
