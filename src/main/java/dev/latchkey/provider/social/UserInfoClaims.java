package dev.latchkey.provider.social;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.outbound.OutboundReply;
import dev.latchkey.provider.outbound.OutboundRequest;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Completes an ID token's claims from userinfo, where a provider may keep any of them (OpenID Connect Core section 5.4). */
@Singleton
class UserInfoClaims {
    private static final Logger LOG = Logger.getLogger(UserInfoClaims.class);
    private static final String EMAIL = "email";
    private static final String VERIFIED = "email_verified";

    private final Outbound outbound;
    private final IdTokens idTokens;

    UserInfoClaims(Outbound outbound, IdTokens idTokens) {
        this.outbound = outbound;
        this.idTokens = idTokens;
    }

    JsonNode complete(
            JsonNode claims,
            @Nullable WebUrl endpoint,
            @Nullable String accessToken,
            IdTokens.Signer signer,
            SocialProvider.Visit visit) {
        boolean hasEmail = Protocol.email(claims.path(EMAIL)) != null;
        boolean hasName = Protocol.standardProfile(claims).fullName().isPresent();
        if (endpoint == null || (hasEmail && hasName && claims.hasNonNull(VERIFIED))) {
            return claims;
        }
        try {
            JsonNode userInfo = fetch(endpoint, accessToken, signer, visit);
            // Section 5.3.2
            if (!userInfo.path("sub").asText().equals(claims.path("sub").asText())) {
                throw ProviderFailure.refused("userinfo is about another subject");
            }
            return merge(claims, userInfo);
        } catch (ProviderFailure failure) {
            if (!claims.has(EMAIL)) {
                throw failure;
            }
            // The ID token says who this is, and an address that it leaves unverified is proven by a code.
            LOG.infof(
                    "Sign-in with %s goes on without userinfo: %s",
                    visit.connection().name().value(), failure.getMessage());
            return claims;
        }
    }

    private JsonNode fetch(
            WebUrl endpoint, @Nullable String accessToken, IdTokens.Signer signer, SocialProvider.Visit visit) {
        OutboundRequest request = VendorCalls.bearer(accessToken)
                .apply(OutboundRequest.get(endpoint).with("Accept", "application/json, application/jwt"));
        OutboundReply reply = Protocol.reply(() -> outbound.send(visit.owner(), request));
        if (!reply.isSuccess()) {
            throw Protocol.failure("userinfo", reply);
        }
        // The body tells JSON from a JWT more reliably than the content type does.
        JsonNode json = Protocol.parse(reply.body());
        return json.isObject()
                ? json
                : idTokens.verifyUserInfo(
                        TypedText.trim(reply.body()), signer, visit.connection().clientId());
    }

    /** The ID token wins. A verdict counts only for the address that stands beside it, which may change between the two replies. */
    private static JsonNode merge(JsonNode idToken, JsonNode userInfo) {
        ObjectNode merged = userInfo.deepCopy();
        idToken.properties().stream()
                .filter(claim -> !claim.getValue().isNull())
                .forEach(claim -> merged.set(claim.getKey(), claim.getValue()));
        JsonNode address = (Protocol.email(idToken.path(EMAIL)) != null ? idToken : userInfo).path(EMAIL);
        List<Boolean> verdicts = Stream.of(idToken, userInfo)
                .filter(source -> source.hasNonNull(VERIFIED))
                .filter(source -> Objects.equals(Protocol.email(source.path(EMAIL)), Protocol.email(address)))
                .map(source -> Protocol.isTrue(source.path(VERIFIED)))
                .toList();
        return merged.put(EMAIL, address.textValue())
                .put(VERIFIED, verdicts.contains(true) && !verdicts.contains(false));
    }
}
