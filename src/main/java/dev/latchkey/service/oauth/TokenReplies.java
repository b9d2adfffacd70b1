package dev.latchkey.service.oauth;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.Assurance;
import dev.latchkey.model.session.GrantTerms;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.session.SessionTokens;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a grant's tokens into the token endpoint's reply, with an ID token for the scope openid. */
@Singleton
class TokenReplies {
    private final KeyStorage keys;
    private final Clock clock;

    TokenReplies(KeyStorage keys, Clock clock) {
        this.keys = keys;
        this.clock = clock;
    }

    TokenReply of(IssuedTokens issued, Client client, @Nullable String nonce) {
        ClientSettings settings = client.settings();
        // One that described itself chose the refresh grant. Without offline_access, its token ends with the session.
        boolean refreshable = settings.allows(GrantType.REFRESH_TOKEN)
                && (settings.firstParty()
                        || client.isSelfDescribed()
                        || issued.grant().terms().scopes().contains(Scopes.OFFLINE_ACCESS));
        return new TokenReply(
                issued.accessToken(),
                issued.tokenType(),
                issued.expiresIn(),
                refreshable ? issued.refreshToken() : null,
                issued.scopes().contains(Scopes.OPENID) ? idToken(issued, client, nonce) : null,
                issued.scopes().isEmpty() ? null : issued.scopes(),
                null,
                issued.organizationId());
    }

    /** OpenID Connect Core section 2 */
    private Token idToken(IssuedTokens issued, Client client, @Nullable String nonce) {
        App app = issued.holder().app();
        ClientSettings settings = client.settings();
        GrantTerms terms = issued.grant().terms();
        Instant now = clock.instant();
        Claims claims = new Claims(
                        issued.holder().user().id(),
                        now,
                        now.plusSeconds(requireNonNullElse(
                                settings.idTokenSeconds(), app.settings().idTokenSeconds())))
                .with("aud", client.id())
                .with("auth_time", terms.authTime())
                .with("acr", Assurance.of(terms.methods()).wireName())
                .with("amr", terms.amr())
                .with(SessionTokens.SESSION, issued.grant().sessionId())
                .with("at_hash", leftHalfHash(issued.accessToken(), settings.idTokenSignedResponseAlg()));
        Optional.ofNullable(issued.holder().session().impersonation())
                .ifPresent(support -> claims.withAll(support.claim()));
        if (nonce != null) {
            claims.with("nonce", nonce);
        }
        // Section 5.4: beside an access token, the scopes' claims belong at the userinfo endpoint. But Argo CD and
        // Kubernetes read groups from the ID token alone.
        claims.withAll(UserClaims.of(
                issued.holder().user(),
                settings.idTokenUserClaims() ? issued.scopes() : issued.scopes().within(Scopes.of(Scopes.GROUPS)),
                terms.claims() == null
                        ? List.of()
                        : terms.claims().within(client.allowedScopes()).idToken()));
        return keys.of(app).signFor(client, claims);
    }

    /** Section 3.1.3.6, with the hash function of the ID token's algorithm. That of Ed25519 is SHA-512. */
    private static String leftHalfHash(Token token, SigningAlgorithm algorithm) {
        try {
            byte[] hash = MessageDigest.getInstance(algorithm == SigningAlgorithm.EDDSA ? "SHA-512" : "SHA-256")
                    .digest(token.value().getBytes(US_ASCII));
            return Base64.getUrlEncoder().withoutPadding().encodeToString(Arrays.copyOf(hash, hash.length / 2));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-2", e);
        }
    }
}
