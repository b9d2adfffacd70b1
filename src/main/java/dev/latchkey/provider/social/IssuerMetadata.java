package dev.latchkey.provider.social;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.social.ConnectionSettings;
import dev.latchkey.model.social.ConnectionSettings.NonceUse;
import dev.latchkey.model.social.ConnectionSettings.PkceUse;
import dev.latchkey.model.social.ConnectionSettings.SecretMethod;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a provider's discovery document says, and how to talk to it where the tenant has not chosen.
 *
 * @param secretMethods in the order in which to try them
 * @param sendsIssuer whether its callbacks have the iss of RFC 9207
 */
record IssuerMetadata(
        String issuer,
        WebUrl authorization,
        WebUrl token,
        WebUrl jwks,
        @Nullable WebUrl userInfo,
        List<SecretMethod> secretMethods,
        PkceUse pkce,
        NonceUse nonce,
        boolean sendsIssuer) {
    /** Its document does not tell that it takes the secret only in the form, refuses a code verifier and drops the nonce. */
    private static final String LINKEDIN = "https://www.linkedin.com/oauth";

    static IssuerMetadata of(JsonNode document) {
        Function<String, WebUrl> required =
                name -> Optional.ofNullable(Protocol.value(document.path(name), WebUrl::new))
                        .orElseThrow(() -> ProviderFailure.refused("discovery lacks " + name));
        String issuer = document.path("issuer").asText();
        boolean linkedIn = issuer.equals(LINKEDIN);
        List<SecretMethod> methods = Stream.of(SecretMethod.values())
                .filter(method -> mayHave(document.path("token_endpoint_auth_methods_supported"), method.wireName()))
                .toList();
        return new IssuerMetadata(
                issuer,
                required.apply("authorization_endpoint"),
                required.apply("token_endpoint"),
                required.apply("jwks_uri"),
                Protocol.value(document.path("userinfo_endpoint"), WebUrl::new),
                linkedIn || methods.isEmpty() ? List.of(SecretMethod.CLIENT_SECRET_POST) : methods,
                !linkedIn && mayHave(document.path("code_challenge_methods_supported"), "S256")
                        ? PkceUse.ON
                        : PkceUse.OFF,
                linkedIn ? NonceUse.OPTIONAL : NonceUse.REQUIRED,
                document.path("authorization_response_iss_parameter_supported").asBoolean());
    }

    IssuerMetadata overriddenBy(ConnectionSettings settings) {
        SecretMethod chosen = settings.tokenEndpointAuthMethod();
        return new IssuerMetadata(
                issuer,
                authorization,
                token,
                jwks,
                userInfo,
                chosen == null ? secretMethods : List.of(chosen),
                requireNonNullElse(settings.pkce(), pkce),
                requireNonNullElse(settings.nonce(), nonce),
                sendsIssuer);
    }

    /** Many providers support more than they announce, so only a list that leaves a value out rules it out. */
    private static boolean mayHave(JsonNode list, String value) {
        return list.isEmpty()
                || list.valueStream().anyMatch(entry -> entry.asText().equals(value));
    }
}
