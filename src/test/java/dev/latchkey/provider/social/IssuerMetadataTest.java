package dev.latchkey.provider.social;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.json.Json;
import dev.latchkey.model.social.ConnectionSettings.NonceUse;
import dev.latchkey.model.social.ConnectionSettings.PkceUse;
import dev.latchkey.model.social.ConnectionSettings.SecretMethod;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class IssuerMetadataTest {
    private static IssuerMetadata silentAbout(String issuer) {
        return IssuerMetadata.of(Json.MAPPER.valueToTree(Map.of(
                "issuer",
                issuer,
                "authorization_endpoint",
                issuer + "/a",
                "token_endpoint",
                issuer + "/t",
                "jwks_uri",
                issuer + "/k")));
    }

    @Test
    void onlyLinkedInIsSparedTheNonceAndPkce() {
        assertThat(silentAbout("https://www.linkedin.com/oauth"))
                .extracting(IssuerMetadata::secretMethods, IssuerMetadata::pkce, IssuerMetadata::nonce)
                .containsExactly(List.of(SecretMethod.CLIENT_SECRET_POST), PkceUse.OFF, NonceUse.OPTIONAL);
        assertThat(silentAbout("https://www.linkedin.com.example/oauth"))
                .extracting(IssuerMetadata::secretMethods, IssuerMetadata::pkce, IssuerMetadata::nonce)
                .containsExactly(List.of(SecretMethod.values()), PkceUse.ON, NonceUse.REQUIRED);
    }
}
