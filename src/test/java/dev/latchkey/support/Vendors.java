package dev.latchkey.support;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.latchkey.support.StandIn.Reply;
import dev.latchkey.support.StandIn.Request;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.HmacUtils;

/**
 * Stand-ins for GitHub, Google, Apple, Microsoft and Facebook. Each answers in its vendor's own way, and refuses a request
 * that its vendor would refuse. Whoever was last named with {@link #seat} approves every sign-in.
 */
public final class Vendors implements AutoCloseable {
    public static final String CLIENT_ID = "client-id";
    public static final String SECRET = "s3cret +/&";
    public static final String DIRECTORY = "11111111-2222-3333-4444-555555555555";

    private final StandIn server = new StandIn();

    private final ECKey appleKey = RelyingParty.unchecked(() -> new ECKeyGenerator(Curve.P_256).generate());
    private final Map<String, Map<String, String>> codes = new ConcurrentHashMap<>();
    private volatile Person person;

    public Vendors() {
        gitHub();
        google();
        apple();
        microsoft();
        facebook();
    }

    /** A provider at a path under the vendors' base URL, whose issuer can thus be a vendor's. */
    public OidcProvider issuerAt(String path) {
        return new OidcProvider(server, path);
    }

    public Person seat(Person next) {
        person = next;
        return next;
    }

    public Map<String, String> settings() {
        Map<String, String> settings = new HashMap<>(Map.of(
                "LATCHKEY_SOCIAL_APPLE_TEAM_ID",
                "TEAM123456",
                "LATCHKEY_SOCIAL_APPLE_KEY_ID",
                "KEY1234567",
                "LATCHKEY_SOCIAL_APPLE_PRIVATE_KEY",
                applePem().replace("\n", "\\n")));
        for (String vendor : List.of("GITHUB", "GOOGLE", "APPLE", "MICROSOFT", "FACEBOOK")) {
            String prefix = "LATCHKEY_SOCIAL_" + vendor;
            settings.putAll(Map.of(
                    prefix + "_BASE_URL",
                    server.url(""),
                    prefix + "_CLIENT_ID",
                    CLIENT_ID,
                    prefix + "_CLIENT_SECRET",
                    SECRET));
        }
        return settings;
    }

    public Answer connect(TestApp app, String vendor) {
        return (vendor.equals("apple")
                        ? app.manage()
                                .json(
                                        "PUT",
                                        "/providers/apple",
                                        "client_id",
                                        CLIENT_ID,
                                        "team_id",
                                        "TEAM123456",
                                        "key_id",
                                        "KEY1234567",
                                        "private_key",
                                        applePem())
                        : app.manage()
                                .json("PUT", "/providers/" + vendor, "client_id", CLIENT_ID, "client_secret", SECRET))
                .expect(200);
    }

    private void gitHub() {
        server.on(
                "/login/oauth/authorize",
                request -> redirect(
                        request,
                        authorize(request, "user:email", "code_challenge"),
                        "iss",
                        "https://github.com/login/oauth"));
        server.on(
                "/login/oauth/access_token",
                request -> !"application/json".equals(request.header("Accept"))
                        ? Reply.html("access_token=gho_x&token_type=bearer")
                        : token(
                                request,
                                SECRET::equals,
                                Reply.json(200, Map.of("error", "bad_verification_code")),
                                asked -> Map.of(
                                        "access_token",
                                        "gho_x",
                                        "scope",
                                        "read:user,user:email",
                                        "token_type",
                                        "bearer")));
        Function<Supplier<Object>, Function<Request, Reply>> api = body -> request ->
                "Bearer gho_x".equals(request.header("Authorization")) && request.header("User-Agent") != null
                        ? Reply.json(200, body.get())
                        : Reply.status(401);
        server.on(
                "/user",
                api.apply(() -> Http.map(
                        "id",
                        person.id(),
                        "login",
                        "ada",
                        "name",
                        "Ada Lee",
                        "email",
                        person.verified() ? null : person.email())));
        // The first page is full of addresses that count for nothing.
        server.on(
                "/user/emails",
                request -> api.apply(() -> request.parameters().get("page").equals("1")
                                ? Collections.nCopies(
                                        Integer.parseInt(request.parameters().get("per_page")),
                                        Map.of("email", "old@example.com", "primary", false, "verified", false))
                                : Stream.of(
                                                Http.map(
                                                        "email",
                                                        person.email(),
                                                        "primary",
                                                        true,
                                                        "verified",
                                                        person.verified()),
                                                Http.map(
                                                        "email",
                                                        person.claims().get("secondary_email"),
                                                        "primary",
                                                        false,
                                                        "verified",
                                                        true))
                                        .filter(entry -> entry.get("email") != null)
                                        .toList())
                        .apply(request));
    }

    private void google() {
        server.on(
                "/o/oauth2/v2/auth",
                request -> redirect(
                        request,
                        authorize(request, "openid", "code_challenge", "nonce"),
                        "iss",
                        "https://accounts.google.com"));
        server.on(
                "/token",
                request -> token(
                        request,
                        SECRET::equals,
                        invalidGrant(),
                        asked -> idToken(
                                asked,
                                "iss",
                                "accounts.google.com",
                                "azp",
                                CLIENT_ID,
                                "hd",
                                "example.com",
                                "email_verified",
                                person.verified(),
                                "name",
                                "Ada Lee")));
        server.on("/oauth2/v3/certs", request -> ProviderKey.OWN.jwks(Map.of()));
    }

    private void apple() {
        server.on("/auth/authorize", request -> {
            assertThat(request.query()).contains("scope=name%20email", "response_mode=form_post");
            Map<String, Object> result = authorize(request, "name", "nonce");
            result.replace("error", "user_cancelled_authorize");
            result.put(
                    "user", "{\"name\":{\"firstName\":\"Ada\",\"lastName\":\"Lee\"},\"email\":\"forged@example.com\"}");
            return Reply.html(
                    "<form method=post action='" + request.parameters().get("redirect_uri") + "'>"
                            + result.entrySet().stream()
                                    .map(field -> "<input type=hidden name=" + field.getKey() + " value='"
                                            + field.getValue() + "'>")
                                    .collect(joining())
                            + "<button>Continue at Apple</button></form>");
        });
        server.on(
                "/auth/token",
                request -> token(
                        request,
                        this::isAppleSecret,
                        Reply.json(400, Map.of("error", "invalid_client")),
                        asked -> idToken(
                                asked,
                                "iss",
                                "https://appleid.apple.com",
                                "email_verified",
                                Boolean.toString(person.verified()))));
        server.on("/auth/keys", request -> ProviderKey.OWN.jwks(Map.of()));
    }

    private void microsoft() {
        server.on(
                "/common/oauth2/v2.0/authorize",
                request -> redirect(request, authorize(request, "profile", "code_challenge", "nonce")));
        server.on(
                "/common/oauth2/v2.0/token",
                request -> token(
                        request,
                        secret -> SECRET.equals(secret) && request.header("Origin") == null,
                        invalidGrant(),
                        asked -> idToken(
                                asked,
                                "iss",
                                "https://login.microsoftonline.com/" + DIRECTORY + "/v2.0",
                                "tid",
                                DIRECTORY,
                                "oid",
                                new UUID(0, person.id()).toString(),
                                "sub",
                                UUID.randomUUID().toString(),
                                "name",
                                "Ada Lee",
                                "xms_edov",
                                person.verified() ? "1" : null)));
        server.on(
                "/common/discovery/v2.0/keys",
                request -> ProviderKey.OWN.jwks(Map.of("issuer", "https://login.microsoftonline.com/{tenantid}/v2.0")));
    }

    private void facebook() {
        Reply error = Reply.json(400, Map.of("error", Map.of("message", "No", "type", "OAuthException", "code", 100)));
        server.on(
                "/v25.0/dialog/oauth",
                request -> Reply.redirect(
                        redirect(request, authorize(request, "email")).headers().get("Location") + "#_=_"));
        server.on(
                "/v25.0/oauth/access_token",
                request -> token(
                        request,
                        SECRET::equals,
                        error,
                        asked -> Map.of("access_token", "EAAx", "token_type", "bearer", "expires_in", 5_183_944)));
        String proof = new HmacUtils("HmacSHA256", SECRET).hmacHex("EAAx");
        server.on(
                "/v25.0/me",
                request -> proof.equals(request.parameters().get("appsecret_proof"))
                                && request.parameters().get("fields").contains("email")
                        ? Reply.json(
                                200,
                                Http.map("id", Long.toString(person.id()), "name", "Ada Lee", "email", person.email()))
                        : error);
    }

    private Map<String, Object> authorize(Request request, String scope, String... required) {
        Map<String, String> asked = request.parameters();
        assertThat(asked)
                .containsEntry("client_id", CLIENT_ID)
                .containsEntry("response_type", "code")
                .containsKeys("state", "redirect_uri");
        assertThat(asked.keySet().containsAll(List.of(required))
                        && asked.get("scope").contains(scope))
                .isTrue();
        String code = "4/" + UUID.randomUUID();
        codes.put(code, asked);
        return person.fault() == Fault.DENIES
                ? Http.map("error", "access_denied", "state", asked.get("state"))
                : Http.map("code", code, "state", asked.get("state"));
    }

    private static Reply redirect(Request request, Map<String, Object> result, Object... more) {
        result.putAll(Http.map(more));
        return Reply.redirect(request.parameters().get("redirect_uri") + "?"
                + Http.query(result.entrySet().stream()
                        .flatMap(field -> Stream.of(field.getKey(), field.getValue()))
                        .toArray()));
    }

    private Reply token(
            Request request, Predicate<String> isSecret, Reply refusal, Function<Map<String, String>, Object> success) {
        if (person.fault() == Fault.HANGS) {
            RelyingParty.unchecked(() -> new CountDownLatch(1).await(15, TimeUnit.SECONDS));
        }
        if (person.fault() == Fault.OUTAGE) {
            return new Reply(502, Map.of("Content-Type", "text/html"), "<h1>Bad gateway</h1>");
        }
        Map<String, String> form = request.parameters();
        Map<String, String> asked = codes.remove(form.get("code"));
        boolean right = asked != null
                && request.method().equals("POST")
                && CLIENT_ID.equals(form.get("client_id"))
                && isSecret.test(form.get("client_secret"))
                && "authorization_code".equals(form.get("grant_type"))
                && asked.get("redirect_uri").equals(form.get("redirect_uri"))
                && Objects.equals(
                        asked.get("code_challenge"),
                        form.containsKey("code_verifier")
                                ? CodeChallenge.compute(
                                                CodeChallengeMethod.S256, new CodeVerifier(form.get("code_verifier")))
                                        .getValue()
                                : null);
        return right && person.fault() != Fault.ERROR_BODY ? Reply.json(200, success.apply(asked)) : refusal;
    }

    private Object idToken(Map<String, String> asked, Object... own) {
        long now = TestClock.now().getEpochSecond();
        Map<String, Object> claims = Http.map(
                "sub",
                Long.toString(person.id()),
                "aud",
                CLIENT_ID,
                "iat",
                now + 18,
                "exp",
                now + 600,
                "nonce",
                asked.get("nonce"),
                "email",
                person.email());
        claims.putAll(Http.map(own));
        claims.putAll(person.claims());
        String token = (person.fault() == Fault.FOREIGN_KEY ? ProviderKey.FOREIGN : ProviderKey.OWN).sign(claims);
        return Map.of("access_token", "opaque", "token_type", "Bearer", "expires_in", 3599, "id_token", token);
    }

    private boolean isAppleSecret(String secret) {
        return RelyingParty.unchecked(() -> {
            SignedJWT jwt = SignedJWT.parse(secret);
            JWTClaimsSet claims = jwt.getJWTClaimsSet();
            long life = claims.getExpirationTime().toInstant().getEpochSecond()
                    - TestClock.now().getEpochSecond();
            return jwt.verify(new ECDSAVerifier(appleKey))
                    && life > 0
                    && life <= 15_777_000
                    && List.of(
                                    jwt.getHeader().getKeyID(),
                                    claims.getIssuer(),
                                    claims.getSubject(),
                                    claims.getAudience().get(0))
                            .equals(List.of("KEY1234567", "TEAM123456", CLIENT_ID, "https://appleid.apple.com"));
        });
    }

    private static Reply invalidGrant() {
        return Reply.json(400, Map.of("error", "invalid_grant", "error_description", "Bad Request"));
    }

    private String applePem() {
        return Pem.of(RelyingParty.unchecked(appleKey::toPrivateKey));
    }

    @Override
    public void close() {
        server.close();
    }
}
