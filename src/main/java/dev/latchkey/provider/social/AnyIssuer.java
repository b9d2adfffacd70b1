package dev.latchkey.provider.social;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.outbound.OutboundRequest;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Any OpenID Connect provider, found by discovery. Its URLs come from a tenant, so every call goes through the guard. */
@Singleton
class AnyIssuer implements SocialProvider {
    private final Outbound outbound;
    private final IdTokens idTokens;
    private final Cache<String, Endpoints> discovered = Caffeine.newBuilder()
            .maximumSize(1000)
            .expireAfterWrite(Duration.ofMinutes(5))
            .build();

    AnyIssuer(Outbound outbound, IdTokens idTokens) {
        this.outbound = outbound;
        this.idTokens = idTokens;
    }

    private record Endpoints(
            String issuer,
            WebUrl authorization,
            WebUrl token,
            WebUrl jwks,
            @Nullable WebUrl userInfo,
            boolean takesBasic,
            boolean sendsIssuer) {}

    @Override
    public String authorizationUrl(Visit visit, Token state) {
        return Protocol.authorizationUrl(
                endpoints(visit).authorization().value(),
                visit,
                state,
                "openid email profile",
                Protocol.Guard.PKCE,
                Protocol.Guard.NONCE);
    }

    @Override
    public SocialProfile identify(Visit visit, Secret clientSecret, Return returned) {
        Endpoints endpoints = endpoints(visit);
        Protocol.checkIssuer(returned, endpoints.issuer()::equals);
        if (endpoints.sendsIssuer() && returned.issuer() == null) {
            throw ProviderFailure.refused("the callback lacks the iss that discovery promises");
        }
        JsonNode tokens = call(tokenRequest(endpoints, visit, clientSecret, returned));
        IdTokens.KeySource keys =
                new IdTokens.KeySource(endpoints.jwks().value(), () -> call(OutboundRequest.get(endpoints.jwks())));
        JsonNode claims = idTokens.verify(
                        tokens.path("id_token").textValue(),
                        keys,
                        visit,
                        token -> token.path("iss").asText().equals(endpoints.issuer()))
                .claims();
        String subject = Protocol.subject(claims.path("sub"));
        WebUrl userInfo = endpoints.userInfo();
        if (!claims.has("email") && userInfo != null) {
            claims = call(
                    VendorCalls.bearer(tokens.path("access_token").textValue()).apply(OutboundRequest.get(userInfo)));
            // OpenID Connect Core section 5.3.2
            if (!claims.path("sub").asText().equals(subject)) {
                throw ProviderFailure.refused("userinfo is about another subject");
            }
        }
        // With the issuer in it, pointing the provider's name at another issuer opens none of its users.
        return Protocol.person(
                visit,
                endpoints.issuer() + " " + subject,
                claims.path("email"),
                Protocol.isTrue(claims.path("email_verified")),
                Protocol.standardProfile(claims));
    }

    private static OutboundRequest tokenRequest(Endpoints endpoints, Visit visit, Secret secret, Return returned) {
        Map<String, String> form = Protocol.grant(visit, returned, true);
        form.put("grant_type", "authorization_code");
        String clientId = visit.connection().clientId();
        if (endpoints.takesBasic()) {
            String login = Urls.encode(clientId) + ":" + Urls.encode(secret.value());
            return OutboundRequest.form(endpoints.token(), form)
                    .with("Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
        }
        form.putAll(Map.of("client_id", clientId, "client_secret", secret.value()));
        return OutboundRequest.form(endpoints.token(), form);
    }

    private Endpoints endpoints(Visit visit) {
        String issuer =
                requireNonNull(visit.connection().settings().issuer()).value().replaceFirst("/$", "");
        Endpoints endpoints = discovered.getIfPresent(issuer);
        if (endpoints == null) {
            endpoints = discover(issuer);
            discovered.put(issuer, endpoints);
        }
        return endpoints;
    }

    private Endpoints discover(String issuer) {
        JsonNode document = call(OutboundRequest.get(new WebUrl(issuer + "/.well-known/openid-configuration")));
        String named = document.path("issuer").asText();
        // OpenID Connect Discovery section 4.3. A final slash is forgiven, since people add and drop it.
        if (!named.replaceFirst("/$", "").equals(issuer)) {
            throw ProviderFailure.refused("discovery names another issuer");
        }
        Function<String, WebUrl> required =
                name -> Optional.ofNullable(Protocol.value(document.path(name), WebUrl::new))
                        .orElseThrow(() -> ProviderFailure.refused("discovery lacks " + name));
        JsonNode methods = document.path("token_endpoint_auth_methods_supported");
        return new Endpoints(
                named,
                required.apply("authorization_endpoint"),
                required.apply("token_endpoint"),
                required.apply("jwks_uri"),
                Protocol.value(document.path("userinfo_endpoint"), WebUrl::new),
                methods.isEmpty()
                        || methods.valueStream()
                                .anyMatch(method -> method.asText().equals("client_secret_basic")),
                document.path("authorization_response_iss_parameter_supported").asBoolean());
    }

    private JsonNode call(OutboundRequest request) {
        return Protocol.json(() -> outbound.send(request));
    }
}
