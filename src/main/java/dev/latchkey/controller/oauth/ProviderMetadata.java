package dev.latchkey.controller.oauth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.oauth.Callback;
import dev.latchkey.model.oauth.ClientAuthMethod;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Prompt;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.UserClaim;
import dev.latchkey.model.secret.SigningAlgorithm;
import dev.latchkey.model.session.Assurance;
import dev.latchkey.service.oauth.ClientAuthentication;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;

/** OpenID Connect Discovery section 3 and RFC 8414 section 2. Its lists come from the types that the endpoints parse. */
final class ProviderMetadata {
    private static final List<String> TOKEN_CLAIMS = List.of("sub", "iss", "auth_time", "acr", "amr", "sid");

    private ProviderMetadata() {}

    static ObjectNode of(String issuer, AppSettings settings) {
        ObjectNode metadata = Json.MAPPER
                .createObjectNode()
                .put("issuer", issuer)
                .put("authorization_endpoint", issuer + "/oauth2/authorize")
                .put("token_endpoint", issuer + "/oauth2/token")
                .put("userinfo_endpoint", issuer + "/oauth2/userinfo")
                .put("introspection_endpoint", issuer + "/oauth2/introspect")
                .put("revocation_endpoint", issuer + "/oauth2/revoke")
                .put("end_session_endpoint", issuer + "/oauth2/logout")
                .put("device_authorization_endpoint", issuer + "/oauth2/device")
                .put("pushed_authorization_request_endpoint", issuer + "/oauth2/par")
                .put("jwks_uri", issuer + "/.well-known/jwks.json")
                .put("claims_parameter_supported", true)
                .put("request_parameter_supported", false)
                .put("request_uri_parameter_supported", false)
                .put("authorization_response_iss_parameter_supported", true)
                .put("backchannel_logout_supported", true)
                .put("backchannel_logout_session_supported", true);
        if (settings.dynamicRegistration()) {
            metadata.put("registration_endpoint", issuer + "/oauth2/register");
        }
        if (settings.takesMetadataDocuments()) {
            metadata.put("client_id_metadata_document_supported", true);
        }
        Stream.of("token_endpoint_auth", "revocation_endpoint_auth", "introspection_endpoint_auth", "dpop")
                .forEach(use ->
                        metadata.putPOJO(use + "_signing_alg_values_supported", ClientAuthentication.ALGORITHMS));
        // Request objects are refused. Without this list, clients take it that an unsigned one may carry response_mode.
        metadata.putPOJO("request_object_signing_alg_values_supported", ClientAuthentication.ALGORITHMS);
        return metadata.putPOJO("scopes_supported", Scopes.SUPPORTED.names())
                .putPOJO(
                        "claims_supported",
                        Stream.concat(
                                        TOKEN_CLAIMS.stream(),
                                        Arrays.stream(UserClaim.values()).map(UserClaim::wireName))
                                .toList())
                .putPOJO("response_types_supported", ClientSettings.ResponseType.values())
                .putPOJO("response_modes_supported", Callback.Mode.values())
                .putPOJO("grant_types_supported", GrantType.values())
                .putPOJO("prompt_values_supported", Prompt.values())
                .putPOJO("acr_values_supported", Assurance.values())
                .putPOJO("subject_types_supported", List.of("public"))
                .putPOJO("code_challenge_methods_supported", List.of("S256"))
                .putPOJO("id_token_signing_alg_values_supported", SigningAlgorithm.values())
                .putPOJO("token_endpoint_auth_methods_supported", ClientAuthMethod.values())
                .putPOJO("revocation_endpoint_auth_methods_supported", ClientAuthMethod.values())
                .putPOJO(
                        "introspection_endpoint_auth_methods_supported",
                        EnumSet.complementOf(EnumSet.of(ClientAuthMethod.NONE)));
    }
}
