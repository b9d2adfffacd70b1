package dev.latchkey.service.client;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.oauth.ClientAuthMethod;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.WireName;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;

/** Reads what a client says about itself (RFC 7591 section 2), and keeps only what is its own to say. */
@Singleton
public class SelfDescription {
    /** Any other field is ignored, as section 2 demands. */
    public static final List<String> FIELDS = List.of(
            "client_name",
            "application_type",
            "redirect_uris",
            "post_logout_redirect_uris",
            "grant_types",
            "response_types",
            "scope",
            "token_endpoint_auth_method",
            "jwks",
            "jwks_uri",
            "id_token_signed_response_alg",
            "backchannel_logout_uri",
            "backchannel_logout_session_required",
            "client_uri",
            "logo_uri",
            "policy_uri",
            "tos_uri",
            "contacts",
            "require_pushed_authorization_requests",
            "dpop_bound_access_tokens");

    private static final Set<GrantType> TENANTS_TO_GIVE = Set.of(GrantType.PASSWORD, GrantType.TOKEN_EXCHANGE);
    private static final int MAX_URIS = 20;

    private final ApiResources resources;
    private final ClientChecks checks;

    SelfDescription(ApiResources resources, ClientChecks checks) {
        this.resources = resources;
        this.checks = checks;
    }

    ClientSettings read(App app, ObjectNode document, ClientAuthMethod usualMethod) {
        // The defaults of RFC 7591 section 2 and OpenID Connect Dynamic Client Registration section 2.
        ObjectNode defaults = Json.tree(ClientSettings.DEFAULTS)
                .put("id_token_signed_response_alg", "RS256")
                .put("token_endpoint_auth_method", usualMethod.wireName());
        defaults.putArray("grant_types").add(GrantType.AUTHORIZATION_CODE.wireName());
        ObjectNode given = document.deepCopy().retain(FIELDS);
        // Clients that are set up through a form send its empty fields along.
        given.removeIf(value -> value.isTextual() && value.asText().isBlank());
        ObjectNode fields = Json.fill(given, defaults);
        try {
            leaveOutWhatIsNotOffered(fields);
            ClientSettings asked = bind(fields);
            requireSafe(asked);
            return checks.check(bind(fields.put("scope", scopesFor(app, asked).value())));
        } catch (Refusal refusal) {
            if (refusal.errors().isEmpty()) {
                throw refusal;
            }
            throw new OAuthRefusal(
                    refusal.errors().get(0).field().equals("redirect_uris")
                            ? OAuthRefusal.Code.INVALID_REDIRECT_URI
                            : OAuthRefusal.Code.INVALID_CLIENT_METADATA,
                    refusal.detail());
        }
    }

    /** A client says the same to every server, which may replace what it does not offer (section 3.2.1). */
    private static void leaveOutWhatIsNotOffered(ObjectNode fields) {
        boolean isPublic = fields.path("token_endpoint_auth_method").asText().equals(ClientAuthMethod.NONE.wireName());
        if (fields.path("grant_types") instanceof ArrayNode grants && !grants.isEmpty()) {
            grants.removeIf(grant -> WireName.find(GrantType.class, grant.asText())
                    .filter(known -> !TENANTS_TO_GIVE.contains(known))
                    .filter(known -> !isPublic || known != GrantType.CLIENT_CREDENTIALS)
                    .isEmpty());
            if (grants.isEmpty()) {
                throw Refusal.invalid(
                        "grant_types",
                        "must have authorization_code, the device grant or, for a client that authenticates, client_credentials");
            }
        }
        if (fields.path("response_types") instanceof ArrayNode types && !types.isEmpty()) {
            types.removeIf(type -> WireName.find(ClientSettings.ResponseType.class, type.asText())
                    .isEmpty());
            boolean usesCodes = fields.path("grant_types")
                    .valueStream()
                    .anyMatch(grant -> grant.asText().equals(GrantType.AUTHORIZATION_CODE.wireName()));
            if (types.isEmpty() && usesCodes) {
                throw Refusal.invalid("response_types", "must have code, which is the only one here");
            }
        }
    }

    /** Scopes that the App does not publish are dropped. */
    private Scopes scopesFor(App app, ClientSettings asked) {
        Scopes published = resources.all(app).stream()
                .map(resource ->
                        asked.scope().within(Scopes.of(resource.details().scopes())))
                .reduce(Scopes.SUPPORTED, Scopes::plus);
        return asked.scope()
                .within(published)
                .plus(asked.allows(GrantType.REFRESH_TOKEN) ? Scopes.of(Scopes.OFFLINE_ACCESS) : Scopes.NONE)
                .without(Scopes.of(Scopes.ACCOUNT));
    }

    private static void requireSafe(ClientSettings settings) {

        List<RedirectUri> uris = settings.redirectUris();
        if (uris.size() > MAX_URIS || (uris.isEmpty() && settings.allows(GrantType.AUTHORIZATION_CODE))) {
            throw Refusal.invalid("redirect_uris", "must have 1 to " + MAX_URIS + " entries");
        }
        // RFC 9700 section 2.6
        if (uris.stream().anyMatch(RedirectUri::crossesNetworkInClear)) {
            throw Refusal.invalid("redirect_uris", "must be https, unless they are on the loopback interface");
        }
    }

    private static ClientSettings bind(ObjectNode fields) {
        fields.forEachEntry((name, value) -> {
            boolean blankEntry = value.isArray()
                    && value.valueStream().anyMatch(item -> item.asText("").isEmpty());
            if (blankEntry) {
                throw Refusal.invalid(name, "must hold only strings that are not empty");
            }
        });
        try {
            return Json.MAPPER.treeToValue(fields, ClientSettings.class);
        } catch (JsonProcessingException e) {
            InvalidValue cause =
                    e.getCause() instanceof InvalidValue invalid ? invalid : new InvalidValue("has the wrong type");
            String field = e instanceof JsonMappingException mapping
                            && !mapping.getPath().isEmpty()
                    ? mapping.getPath().get(0).getFieldName()
                    : cause.field();
            throw Refusal.invalid(requireNonNullElse(field, "metadata"), cause.reason());
        }
    }
}
