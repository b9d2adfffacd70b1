package dev.latchkey.support;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.latchkey.model.secret.Digest;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** A client's own key, with which it signs assertions and DPoP proofs. */
public final class ClientKey {
    private final ECKey key = RelyingParty.unchecked(
            () -> new ECKeyGenerator(Curve.P_256).keyIDFromThumbprint(true).generate());

    public String thumbprint() {
        return key.getKeyID();
    }

    public Map<String, Object> jwks() {
        return Map.of("keys", List.of(key.toPublicJWK().toJSONObject()));
    }

    /** The changes are names and values in turn, and null leaves a claim out. */
    public String assertion(String client, String audience, Object... changes) {
        return sign(
                new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(key.getKeyID()),
                Http.map(
                        "iss",
                        client,
                        "sub",
                        client,
                        "aud",
                        audience,
                        "exp",
                        TestClock.now().getEpochSecond() + 60),
                changes);
    }

    public String proof(String method, String url, Object... changes) {
        return sign(
                new JWSHeader.Builder(JWSAlgorithm.ES256)
                        .type(new JOSEObjectType("dpop+jwt"))
                        .jwk(key.toPublicJWK()),
                Http.map("htm", method, "htu", url),
                changes);
    }

    public Http presenting(Http http, String token, String url) {
        return http.with("Authorization", "DPoP " + token)
                .with("DPoP", proof("GET", url, "ath", Digest.of(token).value()));
    }

    public static Answer machineToken(Http issuer, String assertion) {
        return issuer.form(
                "/oauth2/token",
                "grant_type",
                "client_credentials",
                "client_assertion_type",
                "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
                "client_assertion",
                assertion);
    }

    private String sign(JWSHeader.Builder header, Map<String, Object> claims, Object... changes) {
        claims.putAll(Http.map(
                "jti", UUID.randomUUID().toString(), "iat", TestClock.now().getEpochSecond()));
        claims.putAll(Http.map(changes));
        claims.values().removeIf(Objects::isNull);
        JWSObject jws = new JWSObject(header.build(), new Payload(claims));
        return RelyingParty.unchecked(() -> {
            jws.sign(new ECDSASigner(key));
            return jws.serialize();
        });
    }
}
