package dev.latchkey.model.oauth;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.WireName;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

public record Client(
        ClientId id,
        AppId appId,
        ClientSettings settings,
        List<StoredSecret> secrets,
        Source source,
        Instant createdAt) {
    /** Who described the client. */
    @Schema(name = "ClientSource")
    public enum Source implements WireName {
        TENANT,
        REGISTRATION,
        METADATA_DOCUMENT
    }

    /** A secret's hash. It has an end once a newer secret has replaced it. */
    public record StoredSecret(Digest digest, @Nullable Instant expiresAt) {
        public boolean isLiveAt(Instant now) {
            return expiresAt == null || now.isBefore(expiresAt);
        }
    }

    public Client with(ClientSettings changed) {
        return new Client(id, appId, changed, changed.usesSecret() ? secrets : List.of(), source, createdAt);
    }

    /** Whether nobody has vouched for what it says about itself. */
    public boolean isSelfDescribed() {
        return source != Source.TENANT;
    }

    /** Whether it is a tenant's own server, whose word on a visitor's address counts once it has authenticated. */
    public boolean isBackend() {
        return settings.firstParty() && !settings.isPublic() && !appId.isPlatform();
    }

    /** Whether the tenant has left its scopes as they are by default. */
    public boolean hasDefaultScopes() {
        return settings.scope().equals(Scopes.OF_A_USER);
    }

    /**
     * What it may ask of a user. One that described itself could have listed anything, so its list is no limit. Only a
     * first-party client may act as the user at /v1/me.
     */
    public Scopes allowedScopes() {
        if (settings.firstParty() && hasDefaultScopes()) {
            return Scopes.SUPPORTED;
        }
        Scopes listed = isSelfDescribed() ? settings.scope().plus(Scopes.OF_A_USER) : settings.scope();
        Scopes allowed = listed.contains(Scopes.ROLES) ? listed.plus(Scopes.of(Scopes.GROUPS)) : listed;
        return settings.firstParty() ? allowed : allowed.without(Scopes.of(Scopes.ACCOUNT));
    }

    /** Signing out is signing out of the tenant's own clients, whatever they asked for. */
    public boolean mayStayOffline() {
        return !settings.firstParty() && allowedScopes().contains(Scopes.OFFLINE_ACCESS);
    }

    public boolean accepts(Secret secret, Instant now) {
        Digest offered = secret.digest();
        return secrets.stream().anyMatch(stored -> stored.digest().matches(offered) && stored.isLiveAt(now));
    }

    public String displayName() {
        return settings.clientName() == null
                ? id.value()
                : settings.clientName().value();
    }
}
