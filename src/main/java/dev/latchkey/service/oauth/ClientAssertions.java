package dev.latchkey.service.oauth;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.Futures;
import dev.latchkey.model.account.Credential;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.KeySet;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.database.CredentialRepository;
import dev.latchkey.provider.database.SpentIdRepository;
import dev.latchkey.provider.outbound.OutboundFailure;
import dev.latchkey.provider.outbound.RemoteDocuments;
import dev.latchkey.provider.tokens.ClientJwts;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Authenticates a client by a JWT that it has signed with its own key (RFC 7523 section 3). */
@Singleton
class ClientAssertions {
    private static final long MAX_LIFE_SECONDS = 3600;
    private static final long LEEWAY_SECONDS = 60;

    private final RemoteDocuments documents;
    private final SpentIdRepository spent;
    private final PublicUrl publicUrl;
    private final Clock clock;
    private final CredentialRepository credentials;

    ClientAssertions(
            RemoteDocuments documents,
            SpentIdRepository spent,
            PublicUrl publicUrl,
            Clock clock,
            CredentialRepository credentials) {
        this.documents = documents;
        this.spent = spent;
        this.publicUrl = publicUrl;
        this.clock = clock;
        this.credentials = credentials;
    }

    /** The endpoint is the URL that was called. */
    void verify(App app, Client client, Token assertion, String endpoint) {
        JsonNode claims = signed(app, client, assertion, false)
                .or(() -> signed(app, client, assertion, true))
                .orElseThrow(() -> refuse("is not signed by one of the client's keys"))
                .claims();
        String id = client.id().value();
        if (!id.equals(claims.path("iss").textValue())
                || !id.equals(claims.path("sub").textValue())) {
            throw refuse("must have the client's id as iss and sub");
        }
        String issuer = publicUrl.issuer(client.appId());
        JsonNode audience = claims.path("aud");
        List<String> audiences = (audience.isArray() ? audience.valueStream() : Stream.of(audience))
                .map(JsonNode::asText)
                .toList();
        // An assertion that also names another server could have been replayed here by that server.
        if (audiences.isEmpty()
                || !List.of(issuer, issuer + "/oauth2/token", endpoint).containsAll(audiences)) {
            throw refuse("must have this issuer as its only aud");
        }
        long now = clock.instant().getEpochSecond();
        double expiry = claims.path("exp").isNumber() ? claims.path("exp").asDouble() : 0;
        if (expiry <= now - LEEWAY_SECONDS
                || expiry > now + MAX_LIFE_SECONDS + LEEWAY_SECONDS
                || Math.max(claims.path("nbf").asDouble(), claims.path("iat").asDouble()) > now + LEEWAY_SECONDS) {
            throw refuse("must be valid now, with an exp within an hour");
        }
        String jti = claims.path("jti").asText("");
        if (jti.isEmpty()
                || !Futures.await(spent.spend(
                        client.appId(),
                        Digest.of("assertion " + id + " " + jti),
                        Instant.ofEpochSecond((long) expiry + 2 * LEEWAY_SECONDS)))) {
            throw refuse("must have a jti that was not used before");
        }
    }

    /** A key that is not in the cached set may be one that the client has just published. */
    private Optional<ClientJwts.Signed> signed(App app, Client client, Token assertion, boolean again) {
        KeySet keys = client.settings().jwks();
        if (keys != null) {
            return again ? Optional.empty() : ClientJwts.verify(assertion, keys);
        }
        try {
            return ClientJwts.verify(
                    assertion,
                    KeySet.of(documents.get(
                            ownerOf(app, client),
                            !client.isSelfDescribed(),
                            requireNonNull(client.settings().jwksUri()),
                            again)));
        } catch (OutboundFailure | InvalidValue fault) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_CLIENT,
                    "The client's jwks_uri cannot be used: " + fault.getMessage() + ".");
        }
    }

    /** A client of the platform App is some Account's credential, and that Account chose its URL. */
    private Owner ownerOf(App app, Client client) {
        return (app.id().isPlatform() ? credentials.findByClient(client.id()) : Optional.<Credential>empty())
                .map(credential -> Owner.of(credential.accountId()))
                .orElse(Owner.of(app));
    }

    private static OAuthRefusal refuse(String fault) {
        return new OAuthRefusal(OAuthRefusal.Code.INVALID_CLIENT, "The client assertion " + fault + ".");
    }
}
