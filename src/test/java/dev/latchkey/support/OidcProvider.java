package dev.latchkey.support;

import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import dev.latchkey.support.StandIn.Reply;
import dev.latchkey.support.StandIn.Request;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A stand-in for any OpenID Connect provider, which approves every sign-in. Tests set its quirks in its fields. */
public final class OidcProvider {
    public static final String SECRET = "a secret +/& that is long enough for HS256";

    /** Members that are added to its discovery document. */
    public final Map<String, Object> discovery = new HashMap<>();

    /** Claims that are added to the ID token. A null removes one. */
    public volatile Map<String, Object> idToken = Map.of();

    public volatile Function<Map<String, Object>, String> signer = ProviderKey.OWN::sign;
    public volatile Function<Map<String, Object>, Reply> tokenReply = tokens -> Reply.json(200, tokens);
    public volatile Supplier<Reply> userInfo = () -> Reply.status(404);
    public volatile boolean takesBasic = true;
    public volatile boolean takesPkce = true;

    private final StandIn server;
    private final String path;
    private volatile String subject = "";
    private volatile Map<String, String> asked = Map.of();

    /** At a path of its own, since the server under test remembers an issuer's document and keys. */
    public OidcProvider(StandIn server) {
        this(server, "/" + UUID.randomUUID());
    }

    public OidcProvider(StandIn server, String path) {
        this.server = server;
        this.path = path;
        server.on(path + "/.well-known/openid-configuration", request -> document())
                .on(path + "/oidc/authorize", this::authorize)
                .on(path + "/oidc/token", this::token)
                .on(path + "/oidc/keys", request -> ProviderKey.OWN.jwks(Map.of()))
                .on(
                        path + "/oidc/userinfo",
                        request -> "Bearer opaque".equals(request.header("Authorization"))
                                ? userInfo.get()
                                : Reply.status(401));
    }

    public String issuer() {
        return server.url(path);
    }

    /** Sets it up under the name corp. The settings are names and values in turn. */
    public Answer connect(TestApp app, Object... settings) {
        Stream<Object> usual = Stream.of("issuer", issuer(), "client_id", Vendors.CLIENT_ID, "client_secret", SECRET);
        return app.manage()
                .json(
                        "PUT",
                        "/providers/corp",
                        Stream.concat(usual, Stream.of(settings)).toArray());
    }

    /** Signs in as someone new, in a new browser. */
    public Surfer.Tab visit(TestApp app) {
        subject = UUID.randomUUID().toString();
        return new Surfer().open(app.issuer() + "/social/corp");
    }

    /** The claims about whoever is signing in, with these names and values added. */
    public Map<String, Object> claims(Object... more) {
        Map<String, Object> claims = Http.map("sub", subject, "iss", issuer(), "aud", Vendors.CLIENT_ID);
        claims.putAll(Http.map(more));
        return claims;
    }

    public List<Request> requests(String endpoint) {
        return server.requests(path + "/oidc/" + endpoint);
    }

    private Reply document() {
        Map<String, Object> document = Http.map(
                "issuer", issuer(),
                "authorization_endpoint", issuer() + "/oidc/authorize",
                "token_endpoint", issuer() + "/oidc/token",
                "jwks_uri", issuer() + "/oidc/keys",
                "userinfo_endpoint", issuer() + "/oidc/userinfo");
        document.putAll(discovery);
        return Reply.json(200, document);
    }

    private Reply authorize(Request request) {
        asked = request.parameters();
        return Reply.redirect(
                asked.get("redirect_uri") + "?" + Http.query("code", "c0de", "state", asked.get("state")));
    }

    private Reply token(Request request) {
        Map<String, String> form = request.parameters();
        String basic = request.header("Authorization");
        String secret = takesBasic
                ? basic == null
                        ? null
                        : RelyingParty.unchecked(() ->
                                ClientSecretBasic.parse(basic).getClientSecret().getValue())
                : form.get("client_secret");
        if (!SECRET.equals(secret) || (!takesPkce && form.containsKey("code_verifier"))) {
            return Reply.json(401, Map.of("error", "invalid_client"));
        }
        long now = TestClock.now().getEpochSecond();
        Map<String, Object> claims = claims("iat", now, "exp", now + 600, "nonce", asked.get("nonce"));
        claims.putAll(idToken);
        return tokenReply.apply(
                Http.map("access_token", "opaque", "token_type", "Bearer", "id_token", signer.apply(claims)));
    }
}
