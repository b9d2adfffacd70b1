package dev.latchkey.upgrade;

import static dev.latchkey.support.RelyingParty.CALLBACK;
import static dev.latchkey.support.RelyingParty.tokens;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.ClientKey;
import dev.latchkey.support.Http;
import dev.latchkey.support.Jwts;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import java.util.List;
import java.util.function.Supplier;

/** OAuth clients of each kind, with their secrets, consents and grants. */
record StoredClients(Installation site, TestApp app) {
    private static final String DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";

    void fill() {
        String email = app.createUser().text("email");
        site.store(
                () -> web(email),
                () -> mobile(email),
                () -> thirdParty(email),
                () -> selfRegistered(email),
                () -> device(email),
                this::machines);
    }

    private void web(String email) {
        RelyingParty client = app.createClient("id_token_signed_response_alg", "RS256");
        Surfer browser = new Surfer();
        OIDCTokens issued = client.exchange(
                browser.open(client.authorizeUrl("scope", "openid email")).signIn(email));
        OIDCTokens revoked = client.signIn(email);
        client.revoke(revoked.getRefreshToken());

        site.afterUpgrade("a web client's tokens and its user's cookie work, and revoked tokens do not", () -> {
            client.validate(issued, JWSAlgorithm.RS256, RelyingParty.NONCE);
            assertThat(client.userInfo(issued)).containsEntry("email", email);
            assertThat(client.userInfo(tokens(client.refresh(issued.getRefreshToken()))))
                    .containsEntry("email", email);
            String silently = client.authorizeUrl("prompt", "none", "id_token_hint", issued.getIDTokenString());
            client.validate(client.exchange(browser.open(silently)), JWSAlgorithm.RS256, RelyingParty.NONCE);
            client.expectEnded(revoked);
        });
    }

    private void mobile(String email) {
        String callback = "com.example.app:/callback";
        RelyingParty client =
                app.createClient("token_endpoint_auth_method", "none", "redirect_uris", List.of(callback));
        CodeVerifier verifier = new CodeVerifier();
        String url = client.authorizeUrl(
                "redirect_uri",
                callback,
                "code_challenge",
                CodeChallenge.compute(CodeChallengeMethod.S256, verifier),
                "code_challenge_method",
                "S256");
        ClientKey key = new ClientKey();
        Supplier<Http> proving = () -> app.http().with("DPoP", key.proof("POST", app.issuer() + "/oauth2/token"));
        String refresh = proving.get()
                .form(
                        "/oauth2/token",
                        "grant_type",
                        "authorization_code",
                        "client_id",
                        client.id(),
                        "redirect_uri",
                        callback,
                        "code_verifier",
                        verifier.getValue(),
                        "code",
                        new Surfer().open(url).signIn(email).result().get("code"))
                .expect(200)
                .text("refresh_token");

        site.afterUpgrade("a public client signs in, and its refresh token stays bound to its key", () -> {
            Object[] form = {"grant_type", "refresh_token", "client_id", client.id(), "refresh_token", refresh};
            app.http().form("/oauth2/token", form).expect(400);
            proving.get().form("/oauth2/token", form).expect(200);
            tokens(client.tryExchange(new Surfer().open(url).signIn(email).result(), callback, verifier));
        });
    }

    private void thirdParty(String email) {
        RelyingParty client = app.createClient("first_party", false);
        String url = client.authorizeUrl("scope", "openid email offline_access");
        OIDCTokens issued = client.exchange(new Surfer().open(url).signIn(email).press("Allow"));

        site.afterUpgrade("a consent stands until it is withdrawn", () -> {
            OIDCTokens next = tokens(client.refresh(issued.getRefreshToken()));
            client.exchange(new Surfer().open(url).signIn(email));
            app.signIn(email).me().delete("/consents/" + client.id()).expect(204);
            client.expectEnded(next);
        });
    }

    private void selfRegistered(String email) {
        String resource = "https://api.example/mcp";
        app.manage()
                .post("/resources", "uri", resource, "scopes", List.of("mcp:tools"))
                .expect(201);
        Answer registered = app.http()
                .post(
                        "/oauth2/register",
                        "client_name",
                        "Agent",
                        "redirect_uris",
                        List.of(CALLBACK),
                        "grant_types",
                        List.of("authorization_code", "refresh_token"))
                .expect(201);
        RelyingParty client =
                new RelyingParty(app.issuer(), registered.text("client_id"), registered.text("client_secret"));
        OIDCTokens issued = client.exchange(new Surfer()
                .open(client.authorizeUrl("scope", "mcp:tools offline_access", "resource", resource))
                .signIn(email)
                .press("Allow"));
        String admission = app.manage().post("/registration-tokens").expect(201).text("token");

        site.afterUpgrade("a client that registered itself keeps its resource and its registration", () -> {
            String token = tokens(client.refresh(issued.getRefreshToken()))
                    .getAccessToken()
                    .getValue();
            assertThat(Jwts.claims(token).getAudience()).containsExactly(resource);
            app.http()
                    .bearer(registered.text("registration_access_token"))
                    .get(registered.text("registration_client_uri"))
                    .expect(200);
            app.http()
                    .bearer(admission)
                    .post("/oauth2/register", "redirect_uris", List.of(CALLBACK))
                    .expect(201);
        });
    }

    private void device(String email) {
        RelyingParty client = app.createClient("grant_types", List.of(DEVICE_GRANT, "refresh_token"));
        Answer started = client.raw().form("/device", "scope", "openid").expect(200);

        site.afterUpgrade("a device's code can still be approved", () -> {
            new Surfer()
                    .open(app.issuer() + "/device")
                    .signIn(email)
                    .press("Continue", "user_code", started.text("user_code"))
                    .press("Allow");
            client.raw()
                    .form("/token", "grant_type", DEVICE_GRANT, "device_code", started.text("device_code"))
                    .expect(200);
        });
    }

    private void machines() {
        List<String> grants = List.of("client_credentials");
        RelyingParty client = app.createClient("grant_types", grants);
        String issued = app.machineToken(client.id(), client.secret()).text("access_token");
        String rotated =
                app.manage().post("/clients/" + client.id() + "/secrets").text("client_secret");
        ClientKey key = new ClientKey();
        String keyed = app.createClient(
                        "grant_types", grants, "token_endpoint_auth_method", "private_key_jwt", "jwks", key.jwks())
                .id();

        site.afterUpgrade("machines get tokens with either secret or with their key", () -> {
            assertThat(client.raw().form("/introspect", "token", issued).text("active"))
                    .isEqualTo("true");
            app.machineToken(client.id(), client.secret()).expect(200);
            app.machineToken(client.id(), rotated).expect(200);
            ClientKey.machineToken(app.http(), key.assertion(keyed, app.issuer()))
                    .expect(200);
        });
    }
}
