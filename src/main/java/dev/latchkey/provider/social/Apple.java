package dev.latchkey.provider.social;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ConnectionSettings;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.social.Vendor;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.Profile;
import dev.latchkey.provider.tokens.PemKeys;
import io.smallrye.jwt.algorithm.SignatureAlgorithm;
import io.smallrye.jwt.build.Jwt;
import jakarta.inject.Singleton;
import java.security.PrivateKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Apple has no PKCE, returns by a cross-site POST, and takes as the client's secret a JWT signed with the team's key. */
@Singleton
class Apple implements SocialProvider {
    private static final String ISSUER = "https://appleid.apple.com";
    private static final Duration SECRET_LIFE = Duration.ofMinutes(5);

    private final VendorCalls calls;
    private final IdTokens idTokens;
    private final Clock clock;

    Apple(VendorCalls calls, IdTokens idTokens, Clock clock) {
        this.calls = calls;
        this.idTokens = idTokens;
        this.clock = clock;
    }

    static void check(ConnectionSettings settings, Secret secret) {
        if (settings.teamId() == null || settings.keyId() == null) {
            throw Refusal.invalid(settings.teamId() == null ? "team_id" : "key_id", "is required for Apple");
        }
        if (privateKey(secret).isEmpty()) {
            throw Refusal.invalid("private_key", "must be the text of the .p8 file, a P-256 key in PEM");
        }
    }

    @Override
    public String authorizationUrl(Visit visit, Token state) {
        return Protocol.authorizationUrl(
                calls.at(Vendor.APPLE, ISSUER + "/auth/authorize?response_mode=form_post"),
                visit,
                state,
                "name email",
                Protocol.Guard.NONCE);
    }

    @Override
    public SocialProfile identify(Visit visit, Secret key, Return returned) {
        // Apple's discovery document once named account.apple.com while its tokens did not.
        List<String> issuers = List.of(ISSUER, "https://account.apple.com", calls.at(Vendor.APPLE, ISSUER));
        Protocol.checkIssuer(returned, issuers::contains);
        Connection connection = visit.connection();
        String idToken = calls.exchange(
                        visit.owner(),
                        Vendor.APPLE,
                        ISSUER + "/auth/token",
                        connection.clientId(),
                        clientSecret(connection, key),
                        Protocol.grant(visit, returned, false))
                .get("id_token");
        JsonNode claims = idTokens.verify(
                        idToken,
                        calls.keys(visit.owner(), Vendor.APPLE, ISSUER + "/auth/keys"),
                        visit,
                        token -> issuers.contains(token.path("iss").asText()))
                .claims();
        // The name comes once, unsigned, beside the code. The address is taken from the ID token alone.
        JsonNode name = Protocol.parse(returned.user()).path("name");
        return Protocol.person(
                visit,
                Protocol.subject(claims.path("sub")),
                claims.path("email"),
                Protocol.isTrue(claims.path("email_verified")),
                Profile.named(
                        Protocol.value(name.path("firstName"), Name::new),
                        Protocol.value(name.path("lastName"), Name::new)));
    }

    /** For the platform App, an operator may set a secret that they have signed themselves. */
    private Secret clientSecret(Connection connection, Secret key) {
        Name teamId = connection.settings().teamId();
        Name keyId = connection.settings().keyId();
        if (teamId == null || keyId == null) {
            return key;
        }
        Instant now = clock.instant();
        return new Secret(Jwt.issuer(teamId.value())
                .subject(connection.clientId())
                .audience(ISSUER)
                .issuedAt(now)
                .expiresAt(now.plus(SECRET_LIFE))
                .jws()
                .keyId(keyId.value())
                .algorithm(SignatureAlgorithm.ES256)
                .sign(privateKey(key)
                        .orElseThrow(() -> ProviderFailure.refused("the private key is not a P-256 key in PEM"))));
    }

    private static Optional<PrivateKey> privateKey(Secret pem) {
        return PemKeys.read(pem)
                .filter(key -> PemKeys.algorithmOf(key)
                        .filter(SigningAlgorithm.ES256::equals)
                        .isPresent());
    }
}
