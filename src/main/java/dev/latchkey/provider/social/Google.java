package dev.latchkey.provider.social;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.net.Domain;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.social.Vendor;
import dev.latchkey.model.user.Email;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;

@Singleton
class Google implements SocialProvider {
    private static final String ISSUER = "https://accounts.google.com";
    private static final Set<String> GMAIL = Set.of("gmail.com", "googlemail.com");

    private final VendorCalls calls;
    private final IdTokens idTokens;

    Google(VendorCalls calls, IdTokens idTokens) {
        this.calls = calls;
        this.idTokens = idTokens;
    }

    @Override
    public String authorizationUrl(Visit visit, Token state) {
        return Protocol.authorizationUrl(
                calls.at(Vendor.GOOGLE, ISSUER + "/o/oauth2/v2/auth"),
                visit,
                state,
                "openid email profile",
                Protocol.Guard.PKCE,
                Protocol.Guard.NONCE);
    }

    @Override
    public SocialProfile identify(Visit visit, Secret clientSecret, Return returned) {
        List<String> issuers = issuers();
        Protocol.checkIssuer(returned, issuers::contains);
        String idToken = calls.exchange(
                        visit.owner(),
                        Vendor.GOOGLE,
                        "https://oauth2.googleapis.com/token",
                        visit.connection().clientId(),
                        clientSecret,
                        Protocol.grant(visit, returned, true))
                .get("id_token");
        JsonNode claims = idTokens.verify(
                        idToken,
                        calls.keys(visit.owner(), Vendor.GOOGLE, "https://www.googleapis.com/oauth2/v3/certs"),
                        visit,
                        token -> issuers.contains(token.path("iss").asText()))
                .claims();
        return Protocol.person(
                visit,
                Protocol.subject(claims.path("sub")),
                claims.path("email"),
                vouchesForEmail(claims),
                Protocol.standardProfile(claims));
    }

    /** Google writes its issuer with and without the scheme. */
    List<String> issuers() {
        return List.of(ISSUER, "accounts.google.com", calls.at(Vendor.GOOGLE, ISSUER));
    }

    /**
     * Google is authoritative only for the mailboxes that it hosts: Gmail's, and those of a Workspace, which hd marks. Any
     * other address was verified when the account was made, and may have changed hands since.
     */
    static boolean vouchesForEmail(JsonNode claims) {
        Email email = Protocol.email(claims.path("email"));
        return email != null
                && Protocol.isTrue(claims.path("email_verified"))
                && (GMAIL.contains(email.domain().value()) || Protocol.value(claims.path("hd"), Domain::new) != null);
    }
}
