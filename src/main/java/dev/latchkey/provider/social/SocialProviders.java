package dev.latchkey.provider.social;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ConnectionSettings;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.social.Vendor;
import dev.latchkey.model.text.WireName;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

@Singleton
public class SocialProviders {
    private final GitHub gitHub;
    private final Google google;
    private final Apple apple;
    private final Microsoft microsoft;
    private final Facebook facebook;
    private final AnyIssuer anyIssuer;

    SocialProviders(
            GitHub gitHub, Google google, Apple apple, Microsoft microsoft, Facebook facebook, AnyIssuer anyIssuer) {
        this.gitHub = gitHub;
        this.google = google;
        this.apple = apple;
        this.microsoft = microsoft;
        this.facebook = facebook;
        this.anyIssuer = anyIssuer;
    }

    public SocialProvider of(ProviderName name) {
        return name.vendor()
                .<SocialProvider>map(vendor -> switch (vendor) {
                    case GITHUB -> gitHub;
                    case GOOGLE -> google;
                    case APPLE -> apple;
                    case MICROSOFT -> microsoft;
                    case FACEBOOK -> facebook;
                })
                .orElse(anyIssuer);
    }

    /** Refuses settings with which no sign-in could work, while the tenant is still there to mend them. */
    public void check(Connection connection, Secret secret) {
        ConnectionSettings settings = connection.settings();
        Vendor vendor = connection.name().vendor().orElse(null);
        if ((vendor == null) != (settings.issuer() != null)) {
            throw Refusal.invalid(
                    "issuer",
                    vendor == null
                            ? "is required unless the name is one of " + WireName.choices(Vendor.values())
                            : "is fixed for " + vendor.title());
        }
        if (vendor != null) {
            requireUnset("token_endpoint_auth_method", settings.tokenEndpointAuthMethod(), vendor);
            requireUnset("pkce", settings.pkce(), vendor);
            requireUnset("nonce", settings.nonce(), vendor);
        }
        if (vendor == Vendor.APPLE) {
            Apple.check(settings, secret);
        }
    }

    private static void requireUnset(String field, @Nullable WireName value, Vendor vendor) {
        if (value != null) {
            throw Refusal.invalid(field, "is fixed for " + vendor.title());
        }
    }
}
