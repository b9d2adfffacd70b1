package dev.latchkey.model.social;

import dev.latchkey.model.text.Name;

/** An App's connection to a provider. */
public record Connection(ProviderName name, ConnectionSettings settings) {
    public String title() {
        Name chosen = settings.displayName();
        return chosen != null ? chosen.value() : name.title();
    }

    public String clientId() {
        return settings.clientId().value();
    }
}
