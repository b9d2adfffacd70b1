package dev.latchkey.provider.social;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.social.Vendor;
import dev.latchkey.model.text.Name;
import dev.latchkey.provider.tokens.Hmac;
import jakarta.inject.Singleton;
import java.util.HexFormat;

/** OAuth 2 and the Graph API. Facebook does not say whether an address is verified, so it counts as not. */
@Singleton
class Facebook implements SocialProvider {
    private static final String DEFAULT_VERSION = "v25.0";

    private final VendorCalls calls;

    Facebook(VendorCalls calls) {
        this.calls = calls;
    }

    @Override
    public String authorizationUrl(Visit visit, Token state) {
        return Protocol.authorizationUrl(
                calls.at(Vendor.FACEBOOK, "https://www.facebook.com/" + version(visit) + "/dialog/oauth"),
                visit,
                state,
                "email,public_profile");
    }

    @Override
    public SocialProfile identify(Visit visit, Secret appSecret, Return returned) {
        String graph = "https://graph.facebook.com/" + version(visit);
        String token = calls.exchange(
                        visit.owner(),
                        Vendor.FACEBOOK,
                        graph + "/oauth/access_token",
                        visit.connection().clientId(),
                        appSecret,
                        Protocol.grant(visit, returned, false))
                .getAccessToken();
        String proof = HexFormat.of().formatHex(Hmac.sha256(appSecret.value().getBytes(UTF_8), token));
        JsonNode me = calls.get(
                visit.owner(),
                Vendor.FACEBOOK,
                graph + "/me?fields=id,name,first_name,last_name,email,picture&appsecret_proof=" + proof,
                VendorCalls.bearer(token));
        return Protocol.person(
                visit,
                Protocol.subject(me.path("id")),
                me.path("email"),
                false,
                Protocol.profile(
                        me.path("name"), me.path("first_name"), me.path("last_name"), me.at("/picture/data/url")));
    }

    private static String version(Visit visit) {
        Name version = visit.connection().settings().apiVersion();
        return version == null ? DEFAULT_VERSION : version.value();
    }
}
