package dev.latchkey.provider.social;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.social.Vendor;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Plain OAuth 2 with PKCE. The profile's own address is unverified and may be missing, so the list of addresses decides. */
@Singleton
class GitHub implements SocialProvider {
    private static final String ISSUER = "https://github.com/login/oauth";
    private static final int PAGE_SIZE = 100;
    private static final int MAX_PAGES = 5;
    private static final int MAX_VERIFIED = 20;

    private final VendorCalls calls;

    GitHub(VendorCalls calls) {
        this.calls = calls;
    }

    @Override
    public String authorizationUrl(Visit visit, Token state) {
        return Protocol.authorizationUrl(
                calls.at(Vendor.GITHUB, ISSUER + "/authorize"),
                visit,
                state,
                "read:user user:email",
                Protocol.Guard.PKCE);
    }

    @Override
    public SocialProfile identify(Visit visit, Secret clientSecret, Return returned) {
        Protocol.checkIssuer(returned, List.of(ISSUER, calls.at(Vendor.GITHUB, ISSUER))::contains);
        String token = calls.exchange(
                        visit.owner(),
                        Vendor.GITHUB,
                        ISSUER + "/access_token",
                        visit.connection().clientId(),
                        clientSecret,
                        Protocol.grant(visit, returned, true))
                .getAccessToken();
        JsonNode user = api(visit, "/user", token);
        JsonNode none = MissingNode.getInstance();
        List<JsonNode> verified = addresses(visit, token).stream()
                .filter(entry -> entry.path("verified").asBoolean())
                .sorted(Comparator.comparing(entry -> !entry.path("primary").asBoolean()))
                .map(entry -> entry.path("email"))
                .filter(email -> Protocol.email(email) != null)
                .limit(MAX_VERIFIED)
                .toList();
        // The login can be renamed and then taken by someone else; the id cannot.
        return Protocol.person(
                        visit,
                        Protocol.subject(user.path("id")),
                        verified.isEmpty() ? none : verified.get(0),
                        true,
                        Protocol.profile(user.path("name"), none, none, user.path("avatar_url")))
                .vouchedAt(verified.stream().map(Protocol::email).toList());
    }

    /** An app that lacks the permission to read addresses is refused, and the person is then asked for one. */
    private List<JsonNode> addresses(Visit visit, String token) {
        List<JsonNode> all = new ArrayList<>();
        try {
            for (int page = 1; page <= MAX_PAGES && all.size() == (page - 1) * PAGE_SIZE; page++) {
                api(visit, "/user/emails?per_page=" + PAGE_SIZE + "&page=" + page, token)
                        .forEach(all::add);
            }
        } catch (ProviderFailure failure) {
            if (failure.kind() != ProviderFailure.Kind.REFUSED) {
                throw failure;
            }
        }
        return all;
    }

    private JsonNode api(Visit visit, String path, String token) {
        return calls.get(
                visit.owner(),
                Vendor.GITHUB,
                "https://api.github.com" + path,
                request -> VendorCalls.bearer(token).apply(request).with("Accept", "application/vnd.github+json"));
    }
}
