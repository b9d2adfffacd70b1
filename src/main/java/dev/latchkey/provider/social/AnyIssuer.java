package dev.latchkey.provider.social;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.social.ConnectionSettings;
import dev.latchkey.model.social.ConnectionSettings.PkceUse;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.outbound.OutboundRequest;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;

/** Any OpenID Connect provider, found by discovery. Its URLs come from a tenant, so every call goes through the guard. */
@Singleton
class AnyIssuer implements SocialProvider {
    private final Outbound outbound;
    private final CodeExchange exchange;
    private final IdTokens idTokens;
    private final UserInfoClaims userInfo;
    private final Google google;
    private final Microsoft microsoft;
    private final Cache<String, IssuerMetadata> discovered = Caffeine.newBuilder()
            .maximumSize(1000)
            .expireAfterWrite(Duration.ofMinutes(5))
            .build();

    AnyIssuer(
            Outbound outbound,
            CodeExchange exchange,
            IdTokens idTokens,
            UserInfoClaims userInfo,
            Google google,
            Microsoft microsoft) {
        this.outbound = outbound;
        this.exchange = exchange;
        this.idTokens = idTokens;
        this.userInfo = userInfo;
        this.google = google;
        this.microsoft = microsoft;
    }

    @Override
    public String authorizationUrl(Visit visit, Token state) {
        IssuerMetadata provider = metadata(visit);
        Protocol.Guard[] guards =
                provider.pkce() == PkceUse.ON ? Protocol.Guard.values() : new Protocol.Guard[] {Protocol.Guard.NONCE};
        return Protocol.authorizationUrl(
                provider.authorization().value(), visit, state, "openid email profile", guards);
    }

    @Override
    public SocialProfile identify(Visit visit, Secret clientSecret, Return returned) {
        IssuerMetadata provider = metadata(visit);
        boolean isGoogle = google.issuers().contains(provider.issuer());
        List<String> issuers = isGoogle ? google.issuers() : List.of(provider.issuer());
        Protocol.checkIssuer(returned, issuers::contains);
        if (provider.sendsIssuer() && returned.issuer() == null) {
            throw ProviderFailure.refused("the callback lacks the iss that discovery promises");
        }
        JsonNode tokens = exchange.tokens(provider, visit, clientSecret, returned);
        IdTokens.Signer signer = new IdTokens.Signer(
                new IdTokens.KeySource(provider.jwks().value(), () -> get(visit, provider.jwks())),
                clientSecret,
                token -> issuers.contains(token.path("iss").asText()));
        JsonNode idToken = idTokens.verify(tokens.path("id_token").textValue(), signer, visit, provider.nonce())
                .claims();
        String subject = Protocol.subject(idToken.path("sub"));
        JsonNode claims = userInfo.complete(
                idToken, provider.userInfo(), tokens.path("access_token").textValue(), signer, visit);
        // A vendor has no more authority over an address, and no less, for being set up by its issuer.
        boolean verified = isGoogle
                ? Google.vouchesForEmail(claims)
                : microsoft.isIssuerOf(idToken)
                        ? Microsoft.vouchesForEmail(idToken)
                        : Protocol.isTrue(claims.path("email_verified"));
        // With the issuer in it, pointing the provider's name at another issuer opens none of its users.
        return Protocol.person(
                visit,
                provider.issuer() + " " + subject,
                claims.path("email"),
                verified,
                Protocol.standardProfile(claims));
    }

    private IssuerMetadata metadata(Visit visit) {
        ConnectionSettings settings = visit.connection().settings();
        String issuer = requireNonNull(settings.issuer()).value().replaceFirst("/$", "");
        IssuerMetadata metadata = discovered.getIfPresent(issuer);
        if (metadata == null) {
            metadata = discover(visit, issuer);
            discovered.put(issuer, metadata);
        }
        return metadata.overriddenBy(settings);
    }

    private IssuerMetadata discover(Visit visit, String issuer) {
        JsonNode document = get(visit, new WebUrl(issuer + "/.well-known/openid-configuration"));
        String named = document.path("issuer").asText();
        // OpenID Connect Discovery section 4.3. A final slash is forgiven, since people add and drop it.
        if (!named.replaceFirst("/$", "").equals(issuer)) {
            throw ProviderFailure.refused("discovery names another issuer, " + named);
        }
        return IssuerMetadata.of(document);
    }

    private JsonNode get(Visit visit, WebUrl url) {
        return Protocol.json(() -> outbound.send(visit.owner(), OutboundRequest.get(url)));
    }
}
