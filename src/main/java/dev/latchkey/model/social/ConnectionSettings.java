package dev.latchkey.model.social;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.WireName;
import jakarta.validation.constraints.NotNull;
import org.jspecify.annotations.Nullable;

/**
 * How an App is registered at a provider, apart from its secret.
 *
 * @param issuer for a provider that is not built in
 * @param teamId with the key id, for Apple
 * @param tenant for Microsoft: common, organizations, consumers or a tenant's id
 * @param apiVersion for Facebook's Graph API
 * @param tokenEndpointAuthMethod like pkce and nonce, for a provider that is not built in, and automatic if null
 * @param linkByEmail whether its word on an address is believed. Null in a request that leaves it out, and where it is on from
 *     before it could be chosen
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ConnectionSettings(
        @NotNull Name clientId,
        boolean enabled,
        @Nullable Name displayName,
        @Nullable WebUrl issuer,
        @Nullable Name teamId,
        @Nullable Name keyId,
        @Nullable Name tenant,
        @Nullable Name apiVersion,
        @Nullable SecretMethod tokenEndpointAuthMethod,
        @Nullable PkceUse pkce,
        @Nullable NonceUse nonce,
        @Nullable Boolean linkByEmail) {
    /** How the client's secret is sent (RFC 6749 section 2.3.1). */
    public enum SecretMethod implements WireName {
        CLIENT_SECRET_BASIC,
        CLIENT_SECRET_POST
    }

    public enum PkceUse implements WireName {
        ON,
        OFF
    }

    /** Whether an ID token may lack the nonce. A wrong one is refused either way. */
    public enum NonceUse implements WireName {
        REQUIRED,
        OPTIONAL
    }

    /** The client id is required, so this one is never used. */
    public static final ConnectionSettings DEFAULTS = of(new Name("none"));

    public ConnectionSettings {
        if (tenant != null
                && !tenant.value()
                        .matches("common|organizations|consumers|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")) {
            throw new InvalidValue("tenant", "must be common, organizations, consumers or a tenant id in lower case");
        }
        if (apiVersion != null && !apiVersion.value().matches("v[0-9]{1,3}\\.[0-9]")) {
            throw new InvalidValue("api_version", "must look like v25.0");
        }
    }

    public static ConnectionSettings of(Name clientId) {
        return new ConnectionSettings(clientId, true, null, null, null, null, null, null, null, null, null, null);
    }

    public ConnectionSettings linkingByEmail(boolean links) {
        return new ConnectionSettings(
                clientId,
                enabled,
                displayName,
                issuer,
                teamId,
                keyId,
                tenant,
                apiVersion,
                tokenEndpointAuthMethod,
                pkce,
                nonce,
                links);
    }
}
