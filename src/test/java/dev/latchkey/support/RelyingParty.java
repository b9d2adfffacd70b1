package dev.latchkey.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenIntrospectionRequest;
import com.nimbusds.oauth2.sdk.TokenIntrospectionResponse;
import com.nimbusds.oauth2.sdk.TokenIntrospectionSuccessResponse;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.TokenRevocationRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.token.AccessToken;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.oauth2.sdk.token.Token;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.UserInfoResponse;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.AccessTokenValidator;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import java.net.URI;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** A stock client: Nimbus, given only the issuer and the credentials. */
public final class RelyingParty {
    public static final String CALLBACK = "https://client.example/callback";
    public static final String STATE = "st/ate +&=?é";
    public static final String NONCE = "n-0S6_WzA2Mj";

    private final String id;
    private final String secret;
    private final OIDCProviderMetadata provider;

    public RelyingParty(String issuer, String id, String secret) {
        this.id = id;
        this.secret = secret;
        this.provider = unchecked(() -> OIDCProviderMetadata.resolve(new Issuer(issuer)));
    }

    public static <T> T unchecked(Callable<T> call) {
        try {
            return call.call();
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    public String id() {
        return id;
    }

    public String secret() {
        return secret;
    }

    public OIDCProviderMetadata provider() {
        return provider;
    }

    /** Calls the issuer as this client, for requests that Nimbus would refuse to build. */
    public Http raw() {
        return Http.to(provider.getIssuer().getValue() + "/oauth2").basic(id, secret == null ? "" : secret);
    }

    /** The usual request, changed by these names and values. A null value leaves its parameter out. */
    public String authorizeUrl(Object... changes) {
        Stream<Object> usual = Stream.of(
                "response_type",
                "code",
                "client_id",
                id,
                "redirect_uri",
                CALLBACK,
                "scope",
                "openid",
                "state",
                STATE,
                "nonce",
                NONCE);
        return provider.getAuthorizationEndpointURI() + "?"
                + Http.query(Stream.concat(usual, Arrays.stream(changes)).toArray());
    }

    public String logoutUrl(Object... parameters) {
        return provider.getEndSessionEndpointURI() + (parameters.length == 0 ? "" : "?" + Http.query(parameters));
    }

    /** Signs a user in with a new browser, and trades the code. */
    public OIDCTokens signIn(String email, Object... changes) {
        return exchange(new Surfer().open(authorizeUrl(changes)).signIn(email));
    }

    public OIDCTokens exchange(Surfer.Tab returned) {
        return tokens(tryExchange(returned.result(), CALLBACK, null));
    }

    public TokenResponse tryExchange(Map<String, String> result, String redirectUri, CodeVerifier verifier) {
        assertThat(result)
                .containsKey("code")
                .containsEntry("iss", provider.getIssuer().getValue());
        return request(
                new AuthorizationCodeGrant(
                        new AuthorizationCode(result.get("code")), URI.create(redirectUri), verifier),
                null);
    }

    public TokenResponse refresh(RefreshToken token) {
        return request(new RefreshTokenGrant(token), null);
    }

    public TokenResponse request(AuthorizationGrant grant, String scope) {
        URI endpoint = provider.getTokenEndpointURI();
        TokenRequest.Builder request = secret == null
                ? new TokenRequest.Builder(endpoint, new ClientID(id), grant)
                : new TokenRequest.Builder(endpoint, basic(), grant);
        return unchecked(() -> OIDCTokenResponseParser.parse(
                request.scope(Scope.parse(scope)).build().toHTTPRequest().send()));
    }

    public static OIDCTokens tokens(TokenResponse response) {
        assertThat(response.indicatesSuccess())
                .as(() -> response.toErrorResponse().toJSONObject().toString())
                .isTrue();
        return response.toSuccessResponse().getTokens().toOIDCTokens();
    }

    public static String error(TokenResponse response) {
        assertThat(response.indicatesSuccess()).as("success").isFalse();
        return response.toErrorResponse().getErrorObject().getCode();
    }

    /** Checks the signature, issuer, audience, times, nonce and at_hash. */
    public IDTokenClaimsSet validate(OIDCTokens tokens, JWSAlgorithm algorithm, String nonce) {
        return unchecked(() -> {
            IDTokenClaimsSet claims = new IDTokenValidator(
                            provider.getIssuer(),
                            new ClientID(id),
                            algorithm,
                            provider.getJWKSetURI().toURL())
                    .validate(tokens.getIDToken(), Nonce.parse(nonce));
            AccessTokenValidator.validate(tokens.getAccessToken(), algorithm, claims.getAccessTokenHash());
            return claims;
        });
    }

    public IDTokenClaimsSet validate(OIDCTokens tokens) {
        return validate(tokens, JWSAlgorithm.ES256, NONCE);
    }

    public HTTPResponse askUserInfo(AccessToken token) {
        return unchecked(() -> new UserInfoRequest(provider.getUserInfoEndpointURI(), token)
                .toHTTPRequest()
                .send());
    }

    public Map<String, Object> userInfo(OIDCTokens tokens) {
        return unchecked(() -> UserInfoResponse.parse(askUserInfo(tokens.getAccessToken()))
                .toSuccessResponse()
                .getUserInfo()
                .toJSONObject());
    }

    public TokenIntrospectionSuccessResponse introspect(Token token) {
        return unchecked(() -> TokenIntrospectionResponse.parse(
                        new TokenIntrospectionRequest(provider.getIntrospectionEndpointURI(), basic(), token)
                                .toHTTPRequest()
                                .send())
                .toSuccessResponse());
    }

    public int revoke(Token token) {
        URI endpoint = provider.getRevocationEndpointURI();
        return unchecked(() -> (secret == null
                        ? new TokenRevocationRequest(endpoint, new ClientID(id), token)
                        : new TokenRevocationRequest(endpoint, basic(), token))
                .toHTTPRequest()
                .send()
                .getStatusCode());
    }

    public void expectEnded(OIDCTokens tokens) {
        assertThat(askUserInfo(tokens.getAccessToken()).getStatusCode()).isEqualTo(401);
        assertThat(error(refresh(tokens.getRefreshToken()))).isEqualTo("invalid_grant");
    }

    private ClientSecretBasic basic() {
        return new ClientSecretBasic(new ClientID(id), new Secret(secret));
    }
}
