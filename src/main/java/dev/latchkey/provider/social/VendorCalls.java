package dev.latchkey.provider.social;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.config.ServerUrl;
import dev.latchkey.config.Settings;
import dev.latchkey.model.net.WebOrigin;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.social.Vendor;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.outbound.OutboundRequest;
import io.quarkus.oidc.client.OidcClient;
import io.quarkus.oidc.client.OidcClientConfigBuilder;
import io.quarkus.oidc.client.OidcClientException;
import io.quarkus.oidc.client.OidcClients;
import io.quarkus.oidc.client.Tokens;
import io.quarkus.oidc.client.runtime.OidcClientConfig;
import io.quarkus.oidc.common.runtime.config.OidcClientCommonConfig;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Calls to the five built-in vendors, whose hosts only the operator can change. */
@Singleton
class VendorCalls {
    private final OidcClients clients;
    private final Outbound outbound;
    private final Settings settings;

    VendorCalls(OidcClients clients, Outbound outbound, Settings settings) {
        this.clients = clients;
        this.outbound = outbound;
        this.settings = settings;
    }

    /** The vendor's URL, at the operator's base URL if there is one. */
    String at(Vendor vendor, String url) {
        WebOrigin base = settings.social().baseUrls().get(vendor);
        return base == null ? url : url.replaceFirst("^https://[^/]+", Matcher.quoteReplacement(base.value()));
    }

    /** The token reply. All five take the client's secret in the form. */
    Tokens exchange(
            Owner owner, Vendor vendor, String endpoint, String clientId, Secret secret, Map<String, String> grant) {
        return outbound.callTrusted(
                owner,
                new WebUrl(at(vendor, endpoint)),
                proxy -> exchange(proxy, vendor, endpoint, clientId, secret, grant));
    }

    private Tokens exchange(
            @Nullable ServerUrl proxy,
            Vendor vendor,
            String endpoint,
            String clientId,
            Secret secret,
            Map<String, String> grant) {
        OidcClientConfig config = proxied(proxy)
                .id(vendor.wireName())
                .discoveryEnabled(false)
                .tokenPath(at(vendor, endpoint))
                .clientId(clientId)
                .credentials()
                .clientSecret(secret.value(), OidcClientCommonConfig.Credentials.Secret.Method.POST)
                .end()
                .grant(OidcClientConfig.Grant.Type.CODE)
                // Without it, GitHub answers with a form.
                .headers("Accept", "application/json")
                .followRedirects(false)
                .connectionRetryCount(1)
                .build();
        try (OidcClient client = clients.newClient(config).await().atMost(Outbound.TIMEOUT)) {
            Tokens tokens = client.getTokens(grant).await().atMost(Outbound.TIMEOUT);
            // GitHub reports errors with the status 200.
            if (tokens.getAccessToken() == null) {
                throw ProviderFailure.refused("token endpoint: " + tokens.get("error"));
            }
            return tokens;
        } catch (ProviderFailure failure) {
            throw failure;
        } catch (IOException | RuntimeException e) {
            // The library's message is the body of the reply, if there was one.
            String error = e instanceof OidcClientException ? Protocol.errorIn(Protocol.parse(e.getMessage())) : "";
            throw error.isEmpty()
                    ? new ProviderFailure(
                            ProviderFailure.Kind.UNREACHABLE,
                            "token endpoint: " + e.getClass().getSimpleName())
                    : ProviderFailure.refused("token endpoint: " + error);
        }
    }

    private static OidcClientConfigBuilder proxied(@Nullable ServerUrl proxy) {
        if (proxy == null) {
            return OidcClientConfig.builder();
        }
        return proxy.user().isEmpty()
                ? OidcClientConfig.builder().proxy(proxy.hostName(), proxy.port())
                : OidcClientConfig.builder().proxy(proxy.hostName(), proxy.port(), proxy.user(), proxy.password());
    }

    JsonNode get(Owner owner, Vendor vendor, String url, UnaryOperator<OutboundRequest> headers) {
        return Protocol.json(() ->
                outbound.sendTrusted(owner, headers.apply(OutboundRequest.get(new WebUrl(at(vendor, url))))));
    }

    IdTokens.KeySource keys(Owner owner, Vendor vendor, String url) {
        return new IdTokens.KeySource(at(vendor, url), () -> get(owner, vendor, url, UnaryOperator.identity()));
    }

    static UnaryOperator<OutboundRequest> bearer(@Nullable String accessToken) {
        if (accessToken == null || !accessToken.matches("[!-~]+")) {
            throw ProviderFailure.refused("the reply has no usable access token");
        }
        return request -> request.with("Authorization", "Bearer " + accessToken);
    }
}
