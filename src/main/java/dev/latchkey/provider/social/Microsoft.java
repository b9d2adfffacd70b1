package dev.latchkey.provider.social;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.social.Vendor;
import dev.latchkey.model.text.Name;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.regex.Pattern;

/** Entra ID v2.0. Each directory is an issuer of its own, and its administrators can put any address on a user. */
@Singleton
class Microsoft implements SocialProvider {
    private static final String HOST = "https://login.microsoftonline.com/";
    private static final String ISSUER_TEMPLATE = HOST + "{tenantid}/v2.0";
    private static final String PERSONAL_ACCOUNTS = "9188040d-6c67-4c5b-b112-36a304b66dad";
    private static final Pattern GUID = Pattern.compile("[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}");

    private final VendorCalls calls;
    private final IdTokens idTokens;

    Microsoft(VendorCalls calls, IdTokens idTokens) {
        this.calls = calls;
        this.idTokens = idTokens;
    }

    @Override
    public String authorizationUrl(Visit visit, Token state) {
        return Protocol.authorizationUrl(
                calls.at(Vendor.MICROSOFT, HOST + tenant(visit) + "/oauth2/v2.0/authorize"),
                visit,
                state,
                "openid profile email",
                Protocol.Guard.PKCE,
                Protocol.Guard.NONCE);
    }

    @Override
    public SocialProfile identify(Visit visit, Secret clientSecret, Return returned) {
        String base = HOST + tenant(visit);
        String idToken = calls.exchange(
                        visit.owner(),
                        Vendor.MICROSOFT,
                        base + "/oauth2/v2.0/token",
                        visit.connection().clientId(),
                        clientSecret,
                        Protocol.grant(visit, returned, true))
                .get("id_token");
        IdTokens.Verified verified = idTokens.verify(
                idToken,
                calls.keys(visit.owner(), Vendor.MICROSOFT, base + "/discovery/v2.0/keys"),
                visit,
                token -> admits(tenant(visit), token.path("tid").asText()) && isIssuerOf(token));
        JsonNode claims = verified.claims();
        if (verified.keyIssuer() != null && !isIssuer(verified.keyIssuer(), claims)) {
            throw ProviderFailure.refused("the ID token was signed with another directory's key");
        }
        Protocol.checkIssuer(returned, claims.path("iss").asText()::equals);
        // sub differs for each client id, so the directory and the object id together are the subject.
        String subject = claims.path("tid").asText() + ":" + Protocol.subject(claims.path("oid"));
        return Protocol.person(
                visit, subject, claims.path("email"), vouchesForEmail(claims), Protocol.standardProfile(claims));
    }

    boolean isIssuerOf(JsonNode idToken) {
        return isIssuer(ISSUER_TEMPLATE, idToken);
    }

    /** The claim xms_edov says that the directory has proven the domain of the token's address. */
    static boolean vouchesForEmail(JsonNode idToken) {
        return Protocol.email(idToken.path("email")) != null && Protocol.isTrue(idToken.path("xms_edov"));
    }

    private boolean isIssuer(String template, JsonNode claims) {
        String expected = template.replace("{tenantid}", claims.path("tid").asText());
        return List.of(expected, calls.at(Vendor.MICROSOFT, expected))
                .contains(claims.path("iss").asText());
    }

    private static boolean admits(String tenant, String directory) {
        return GUID.matcher(directory).matches()
                && switch (tenant) {
                    case "common" -> true;
                    case "organizations" -> !directory.equalsIgnoreCase(PERSONAL_ACCOUNTS);
                    case "consumers" -> directory.equalsIgnoreCase(PERSONAL_ACCOUNTS);
                    default -> directory.equalsIgnoreCase(tenant);
                };
    }

    private static String tenant(Visit visit) {
        Name tenant = visit.connection().settings().tenant();
        return tenant == null ? "common" : tenant.value();
    }
}
