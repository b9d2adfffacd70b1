package dev.latchkey.oidc.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import dev.latchkey.support.Answer;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The one module of the OpenID Foundation's Config plan. ProxyIT covers its demand for HTTPS. */
@QuarkusTest
class ConfigPlanTest extends ServerTest {
    @Test
    void discoveryEndpointVerification() throws Exception {
        TestApp app = newApp();
        Answer document = app.http().get("/.well-known/openid-configuration").expect(200);
        OIDCProviderMetadata provider = OIDCProviderMetadata.parse(document.body());

        assertThat(provider.getIssuer().getValue()).isEqualTo(app.issuer());
        assertThat(provider.getIDTokenJWSAlgs()).contains(JWSAlgorithm.RS256);
        assertThat(provider.getScopes().toStringList()).contains("openid");
        assertThat(provider.getClaims()).contains("sub", "email");
        assertThat(provider.getCustomParameters()).as("vendor-specific fields").isEmpty();
        assertThat(document.json()
                        .propertyStream()
                        .filter(field -> field.getKey().endsWith("_endpoint")))
                .isNotEmpty()
                .allSatisfy(endpoint -> assertThat(
                                app.http().form(endpoint.getValue().asText()).status())
                        .as(endpoint.getKey())
                        .isIn(303, 400, 401, 415));
    }

    @Test
    void theMetadataIsAtEveryAddressThatClientsTry() {
        TestApp app = newApp();
        for (String suffix : List.of("/.well-known/oauth-authorization-server", "/.well-known/openid-configuration")) {
            for (String url : List.of(TestServer.url + suffix + "/apps/" + app.id(), app.issuer() + suffix)) {
                assertThat(app.http().get(url).expect(200).text("issuer")).isEqualTo(app.issuer());
            }
            app.http().get(TestServer.url + suffix + "/other/apps/" + app.id()).expect(404);
        }
    }

    /** The Form Post plan then skips the modules that name their response mode only inside a request_uri. */
    @Test
    void unsignedRequestObjectsAreRuledOut() {
        assertThat(newApp().http()
                        .get("/.well-known/openid-configuration")
                        .text("request_object_signing_alg_values_supported"))
                .contains("RS256")
                .doesNotContain("none");
    }
}
