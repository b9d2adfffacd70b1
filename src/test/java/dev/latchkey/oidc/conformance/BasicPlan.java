package dev.latchkey.oidc.conformance;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestClock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One test for each module of the OpenID Foundation's Basic plan, named after it. The Form Post plan has the same modules. */
abstract class BasicPlan extends PlanSteps {
    private static final List<String> PROFILE = List.of(
            "name",
            "given_name",
            "family_name",
            "middle_name",
            "nickname",
            "preferred_username",
            "profile",
            "picture",
            "website",
            "gender",
            "birthdate",
            "zoneinfo",
            "locale",
            "updated_at");
    private static final List<String> EMAIL = List.of("email", "email_verified");
    private static final List<String> PHONE = List.of("phone_number", "phone_number_verified");

    @Test
    void server() {
        Surfer.Tab returned = signInAndAllow();
        assertThat(returned.result())
                .containsOnlyKeys("code", "state", "iss")
                .containsEntry("state", RelyingParty.STATE);
        assertThat(returned.result().get("code")).hasSizeGreaterThan(43);
        OIDCTokens tokens = client.exchange(returned);
        assertThat(tokens.getAccessToken().getLifetime()).isPositive();
        assertThat(tokens.getRefreshToken()).isNull();
        assertThat(client.validate(tokens).toJSONObject())
                .containsOnlyKeys(
                        "iss", "sub", "aud", "exp", "iat", "jti", "auth_time", "nonce", "acr", "amr", "sid", "at_hash");
    }

    @Test
    void responseTypeMissing() {
        expectError(open("response_type", null), "invalid_request", RelyingParty.STATE);
    }

    /** The module asks a client that registered itself; a tenant's client says so. */
    @Test
    void idtokenSignature() {
        client = app.createClient("first_party", false, "id_token_signed_response_alg", "RS256");
        OIDCTokens tokens = client.exchange(signInAndAllow());
        client.validate(tokens, JWSAlgorithm.RS256, RelyingParty.NONCE);
        assertThat(((SignedJWT) tokens.getIDToken()).getHeader().getKeyID()).isNotEmpty();
    }

    @Test
    void idtokenUnsigned() {
        assertThat(client.provider().getIDTokenJWSAlgs())
                .map(JWSAlgorithm::getName)
                .doesNotContain("none");
        app.manage().post("/clients", "id_token_signed_response_alg", "none").expect(400);
    }

    @Test
    void userinfoGet() {
        OIDCTokens tokens = client.exchange(signInAndAllow());
        assertThat(client.userInfo(tokens))
                .isEqualTo(Map.of("sub", client.validate(tokens).getSubject().getValue()));
    }

    @Test
    void userinfoPostHeader() {
        String token = client.exchange(signInAndAllow()).getAccessToken().getValue();
        assertThat(app.http()
                        .bearer(token)
                        .send("POST", "/oauth2/userinfo", null, null)
                        .expect(200)
                        .text("sub"))
                .startsWith("usr_");
    }

    @Test
    void userinfoPostBody() {
        assertThat(app.http()
                        .form(
                                "/oauth2/userinfo",
                                "access_token",
                                client.exchange(signInAndAllow()).getAccessToken())
                        .expect(200)
                        .text("sub"))
                .startsWith("usr_");
    }

    @Test
    void ensureRequestWithoutNonceSucceedsForCodeFlow() {
        assertThat(client.validate(client.exchange(signInAndAllow("nonce", null)), JWSAlgorithm.ES256, null)
                        .getNonce())
                .isNull();
    }

    @Test
    void scopeProfile() {
        expectUserInfo("openid profile", PROFILE);
    }

    @Test
    void scopeEmail() {
        expectUserInfo("openid email", EMAIL);
    }

    @Test
    void scopeAddress() {
        expectUserInfo("openid address", List.of("address"));
    }

    @Test
    void scopePhone() {
        expectUserInfo("openid phone", PHONE);
    }

    @Test
    void scopeAll() {
        expectUserInfo(
                "openid profile email address phone",
                Stream.of(PROFILE, EMAIL, PHONE, List.of("address"))
                        .flatMap(List::stream)
                        .toList());
    }

    @Test
    void alternateHappyFlow() {
        expectUserInfo("email openid", EMAIL);
    }

    @Test
    void displayPage() {
        complete(signInAndAllow("display", "page"));
    }

    @Test
    void displayPopup() {
        complete(signInAndAllow("display", "popup"));
    }

    @Test
    void promptLogin() {
        expectNewSignIn("prompt", "login");
    }

    @Test
    void promptNoneNotLoggedIn() {
        expectError(open("prompt", "none", "state", "s".repeat(128)), "login_required", "s".repeat(128));
    }

    @Test
    void promptNoneLoggedIn() {
        expectSameSignIn("prompt", "none");
    }

    @Test
    void maxAge1() {
        expectNewSignIn("max_age", 1);
    }

    @Test
    void maxAge10000() {
        expectSameSignIn("max_age", 10_000);
    }

    @Test
    void ensureRequestWithUnknownParameterSucceeds() {
        complete(signInAndAllow("extra", "foobar"));
    }

    @Test
    void idTokenHint() {
        OIDCTokens first = client.exchange(signInAndAllow());
        assertThat(complete(open("prompt", "none", "id_token_hint", first.getIDTokenString()))
                        .getAuthenticationTime())
                .isEqualTo(client.validate(first).getAuthenticationTime());
    }

    @Test
    void loginHint() {
        Surfer.Tab page = open("login_hint", "nobody@example.com");
        assertThat(page.answer().html().select("#identifier").val()).isEqualTo("nobody@example.com");
        complete(page.signIn(email).press("Allow"));
    }

    @Test
    void uiLocales() {
        complete(signInAndAllow("ui_locales", "se"));
    }

    @Test
    void claimsLocales() {
        complete(signInAndAllow("claims_locales", "se"));
    }

    @Test
    void ensureRequestWithAcrValuesSucceeds() {
        String all = client.provider().getACRs().stream().map(Object::toString).collect(joining(" "));
        assertThat(complete(signInAndAllow("acr_values", all)).getACR())
                .isIn(client.provider().getACRs());
    }

    @Test
    void codereuse() {
        Surfer.Tab returned = signInAndAllow();
        client.exchange(returned);
        assertThat(RelyingParty.error(client.tryExchange(returned.result(), RelyingParty.CALLBACK, null)))
                .isEqualTo("invalid_grant");
    }

    @Test
    void codereuse30seconds() {
        Surfer.Tab returned = signInAndAllow();
        OIDCTokens tokens = client.exchange(returned);
        client.userInfo(tokens);
        TestClock.advance(Duration.ofSeconds(30));
        assertThat(RelyingParty.error(client.tryExchange(returned.result(), RelyingParty.CALLBACK, null)))
                .isEqualTo("invalid_grant");
        assertThat(client.askUserInfo(tokens.getAccessToken()).getStatusCode()).isEqualTo(401);
    }

    @Test
    void ensureRegisteredRedirectUri() {
        open("redirect_uri", RelyingParty.CALLBACK + "/extra")
                .expect("That did not work")
                .answer()
                .expect(400);
    }

    @Test
    void ensurePostRequestSucceeds() {
        Surfer.Tab page = browser.post(
                client.provider().getAuthorizationEndpointURI().toString(),
                "response_type",
                "code",
                "client_id",
                client.id(),
                "redirect_uri",
                RelyingParty.CALLBACK,
                "scope",
                "openid",
                "nonce",
                RelyingParty.NONCE,
                "response_mode",
                responseMode());
        complete(page.signIn(email).press("Allow"));
    }

    @Test
    void serverClientSecretPost() {
        client = app.createClient("first_party", false, "token_endpoint_auth_method", "client_secret_post");
        Answer tokens = app.http()
                .form(
                        "/oauth2/token",
                        "grant_type",
                        "authorization_code",
                        "code",
                        signInAndAllow().result().get("code"),
                        "redirect_uri",
                        RelyingParty.CALLBACK,
                        "client_id",
                        client.id(),
                        "client_secret",
                        client.secret());
        assertThat(tokens.expect(200).text("id_token")).isNotNull();
    }

    @Test
    void requestUriUnsignedSupportedCorrectlyOrRejectedAsUnsupported() {
        expectError(
                open("request_uri", "https://client.example/request"), "request_uri_not_supported", RelyingParty.STATE);
    }

    @Test
    void unsignedRequestObjectSupportedCorrectlyOrRejectedAsUnsupported() {
        expectError(
                open("request", requestObject(), "response_mode", null, "state", null, "nonce", null),
                "request_not_supported",
                "inner");
    }

    @Test
    void claimsEssential() {
        OIDCTokens tokens = client.exchange(signInAndAllow("claims", "{\"userinfo\":{\"name\":{\"essential\":true}}}"));
        assertThat(client.userInfo(tokens)).containsOnlyKeys("sub", "name").containsEntry("name", "Ida Berg");
        assertThat(client.validate(tokens).getClaim("name")).isNull();
    }

    @Test
    void ensureRequestObjectWithRedirectUri() {
        open("request", requestObject(), "redirect_uri", RelyingParty.CALLBACK + "_invalid")
                .expect("That did not work");
    }

    @Test
    void refreshToken() {
        OIDCTokens first = client.exchange(signInAndAllow("scope", "openid offline_access", "prompt", "consent"));
        TestClock.advance(Duration.ofSeconds(2));
        assertThat(RelyingParty.error(app.createClient().refresh(first.getRefreshToken())))
                .isEqualTo("invalid_grant");

        OIDCTokens second = RelyingParty.tokens(
                client.request(new RefreshTokenGrant(first.getRefreshToken()), "openid offline_access"));

        IDTokenClaimsSet before = client.validate(first);
        IDTokenClaimsSet after = client.validate(second, JWSAlgorithm.ES256, null);
        assertThat(List.of(after.getSubject(), after.getAuthenticationTime()))
                .isEqualTo(List.of(before.getSubject(), before.getAuthenticationTime()));
        assertThat(after.getIssueTime()).isAfter(before.getIssueTime());
        assertThat(client.raw()
                        .form("/token", "grant_type", "refresh_token", "refresh_token", second.getRefreshToken())
                        .expect(200)
                        .header("Cache-Control"))
                .isEqualTo("no-store");
    }

    @Test
    void ensureRequestWithValidPkceSucceeds() {
        CodeVerifier verifier = new CodeVerifier();
        Surfer.Tab returned = signInAndAllow(
                "code_challenge",
                CodeChallenge.compute(CodeChallengeMethod.S256, verifier),
                "code_challenge_method",
                "S256");
        client.validate(RelyingParty.tokens(client.tryExchange(returned.result(), RelyingParty.CALLBACK, verifier)));
    }
}
