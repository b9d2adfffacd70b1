package dev.latchkey.model.oauth;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.WireName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a client is registered with, under the names of RFC 7591 section 2 and OpenID Connect. A lifetime that is null
 * follows the App's.
 *
 * @param firstParty the tenant's own client, which needs no consent
 * @param approved whether a client that described itself may get machine tokens
 * @param idTokenUserClaims whether ID tokens also carry what the scopes release at the userinfo endpoint
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ClientSettings(
        @Nullable Name clientName,
        @Nullable ApplicationType applicationType,
        List<RedirectUri> redirectUris,
        List<RedirectUri> postLogoutRedirectUris,
        List<GrantType> grantTypes,
        List<ResponseType> responseTypes,
        Scopes scope,
        ClientAuthMethod tokenEndpointAuthMethod,
        @Nullable KeySet jwks,
        @Nullable WebUrl jwksUri,
        SigningAlgorithm idTokenSignedResponseAlg,
        @Nullable WebUrl backchannelLogoutUri,
        @Nullable Boolean backchannelLogoutSessionRequired,
        @Nullable WebUrl clientUri,
        @Nullable WebUrl logoUri,
        @Nullable WebUrl policyUri,
        @Nullable WebUrl tosUri,
        @Nullable List<Name> contacts,
        boolean firstParty,
        boolean approved,
        boolean requirePkce,
        boolean requirePushedAuthorizationRequests,
        boolean dpopBoundAccessTokens,
        boolean idTokenUserClaims,
        @Nullable Integer accessTokenSeconds,
        @Nullable Integer idTokenSeconds,
        @Nullable Integer refreshTokenSeconds) {

    public enum ApplicationType implements WireName {
        WEB,
        NATIVE
    }

    public enum ResponseType implements WireName {
        CODE
    }

    private static final int DAY = 86_400;
    private static final int MAX_LIST = 100;

    public static final ClientSettings DEFAULTS = of(
            null, List.of(), List.of(GrantType.AUTHORIZATION_CODE, GrantType.REFRESH_TOKEN), Scopes.OF_A_USER, false);

    public ClientSettings {
        redirectUris = InvalidValue.distinct("redirect_uris", redirectUris, MAX_LIST);
        postLogoutRedirectUris = InvalidValue.distinct("post_logout_redirect_uris", postLogoutRedirectUris, MAX_LIST);
        grantTypes = InvalidValue.distinct("grant_types", grantTypes, MAX_LIST);
        responseTypes = grantTypes.contains(GrantType.AUTHORIZATION_CODE) ? List.of(ResponseType.CODE) : List.of();
        scope = scope.limited("scope");
        requireLife("access_token_seconds", accessTokenSeconds, DAY);
        requireLife("id_token_seconds", idTokenSeconds, DAY);
        requireLife("refresh_token_seconds", refreshTokenSeconds, 365 * DAY);
        requireKeys(tokenEndpointAuthMethod, jwks, jwksUri);
        boolean confidential = tokenEndpointAuthMethod != ClientAuthMethod.NONE;
        // RFC 6749 section 4.4, and RFC 8693 section 5
        if (!confidential
                && (grantTypes.contains(GrantType.CLIENT_CREDENTIALS)
                        || grantTypes.contains(GrantType.TOKEN_EXCHANGE))) {
            throw new InvalidValue(
                    "grant_types",
                    "may have client_credentials or token exchange only for a client that authenticates");
        }
        if (grantTypes.contains(GrantType.PASSWORD) && !(confidential && firstParty)) {
            throw new InvalidValue("grant_types", "may have password only for a first-party client that authenticates");
        }
    }

    /** The client that an App is created with. */
    public static ClientSettings firstOf(Name appName, List<RedirectUri> redirectUris) {
        return of(
                appName,
                redirectUris,
                List.of(GrantType.AUTHORIZATION_CODE, GrantType.REFRESH_TOKEN, GrantType.CLIENT_CREDENTIALS),
                Scopes.OF_A_USER,
                true);
    }

    /** The client of latchkey.js on one of the tenant's pages. */
    public static ClientSettings browser(RedirectUri page) {
        ObjectNode changes = Json.tree(DEFAULTS)
                .put("client_name", "Browser")
                .put("token_endpoint_auth_method", "none")
                .put("first_party", true);
        return Json.read(changes.toString(), ClientSettings.class).alsoAt(page);
    }

    /** With one more page to return to, after signing in and after signing out. */
    public ClientSettings alsoAt(RedirectUri page) {
        ObjectNode fields = Json.tree(this);
        for (String list : List.of("redirect_uris", "post_logout_redirect_uris")) {
            fields.withArray(list)
                    .removeIf(known -> known.asText().equals(page.value()))
                    .add(page.value());
        }
        InvalidValue.requireRange(
                "redirect_uris", Math.max(redirectUris.size(), postLogoutRedirectUris.size()) + 1L, 0, MAX_LIST);
        return Json.read(fields.toString(), ClientSettings.class);
    }

    public static ClientSettings machine(Name name, Scopes scopes) {
        return of(name, List.of(), List.of(GrantType.CLIENT_CREDENTIALS), scopes, false);
    }

    /** The same client, authenticating by one of these keys instead. */
    public ClientSettings withKeys(@Nullable KeySet keys, @Nullable WebUrl keysUri) {
        requireKeys(ClientAuthMethod.PRIVATE_KEY_JWT, keys, keysUri);
        return Json.read(
                Json.write(Json.tree(this)
                        .put("token_endpoint_auth_method", "private_key_jwt")
                        .putPOJO("jwks", keys)
                        .putPOJO("jwks_uri", keysUri)),
                ClientSettings.class);
    }

    public boolean usesSecret() {
        return !isPublic() && tokenEndpointAuthMethod != ClientAuthMethod.PRIVATE_KEY_JWT;
    }

    public boolean isPublic() {
        return tokenEndpointAuthMethod == ClientAuthMethod.NONE;
    }

    public boolean allows(GrantType grant) {
        return grantTypes.contains(grant);
    }

    private static ClientSettings of(
            @Nullable Name name,
            List<RedirectUri> redirectUris,
            List<GrantType> grants,
            Scopes scopes,
            boolean firstParty) {
        return new ClientSettings(
                name,
                null,
                redirectUris,
                List.of(),
                grants,
                List.of(),
                scopes,
                ClientAuthMethod.CLIENT_SECRET_BASIC,
                null,
                null,
                SigningAlgorithm.ES256,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                firstParty,
                false,
                false,
                false,
                false,
                false,
                null,
                null,
                null);
    }

    /** RFC 7591 section 2 */
    private static void requireKeys(ClientAuthMethod method, @Nullable KeySet keys, @Nullable WebUrl keysUri) {
        if (keys != null && keysUri != null) {
            throw new InvalidValue("jwks", "must not be given beside jwks_uri");
        }
        if (method == ClientAuthMethod.PRIVATE_KEY_JWT && keys == null && keysUri == null) {
            throw new InvalidValue("jwks", "or jwks_uri is required for private_key_jwt");
        }
    }

    private static void requireLife(String field, @Nullable Integer seconds, int max) {
        if (seconds != null) {
            InvalidValue.requireRange(field, seconds, 1, max);
        }
    }
}
