package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.Signature;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** A passkey in software, for what a browser's authenticator would never send. */
public final class Authenticator {
    private static final int PRESENT = 0x01;
    private static final int VERIFIED = 0x04;
    private static final int ATTESTED = 0x40;

    private final ECKey key = RelyingParty.unchecked(() -> new ECKeyGenerator(Curve.P_256).generate());
    private final byte[] id = UUID.randomUUID().toString().getBytes(UTF_8);

    public String origin = TestServer.url;
    public boolean verifiesUser = true;
    public boolean counts = true;
    public int counter;

    public Answer register(Device device) {
        if (Objects.equals(origin, TestServer.url)) {
            origin = device.app().issuer().replaceFirst("/apps/.*", "");
        }
        return device.me()
                .post(
                        "/passkeys",
                        "name",
                        "Key",
                        "credential",
                        create(device.me().post("/passkeys/options").expect(200).json()))
                .expect(201);
    }

    public Answer signIn(Issuer app) {
        return app.api()
                .post(
                        "/sign-in/passkey",
                        "credential",
                        get(app.api()
                                .post("/sign-in/passkey/options")
                                .expect(200)
                                .json()));
    }

    public Map<String, Object> create(JsonNode options) {
        return RelyingParty.unchecked(() -> {
            ByteArrayOutputStream data = authenticatorData(options.at("/rp/id").asText(), ATTESTED);
            data.write(ByteBuffer.allocate(18).putShort(16, (short) id.length).array());
            data.write(id);
            try (CBORGenerator cose = new CBORFactory().createGenerator(data)) {
                cose.writeStartObject(null, 5);
                for (int[] field : new int[][] {{1, 2}, {3, -7}, {-1, 1}}) {
                    cose.writeFieldId(field[0]);
                    cose.writeNumber(field[1]);
                }
                cose.writeFieldId(-2);
                cose.writeBinary(key.getX().decode());
                cose.writeFieldId(-3);
                cose.writeBinary(key.getY().decode());
                cose.writeEndObject();
            }
            byte[] attestation = new ObjectMapper(new CBORFactory())
                    .writeValueAsBytes(Http.map("fmt", "none", "attStmt", Map.of(), "authData", data.toByteArray()));
            return credential(Http.map(
                    "clientDataJSON",
                    encode(clientData("webauthn.create", options)),
                    "attestationObject",
                    encode(attestation)));
        });
    }

    public Map<String, Object> get(JsonNode options) {
        return RelyingParty.unchecked(() -> {
            byte[] data = authenticatorData(options.get("rpId").asText(), 0).toByteArray();
            byte[] clientData = clientData("webauthn.get", options);
            Signature signer = Signature.getInstance("SHA256withECDSA");
            signer.initSign(key.toPrivateKey());
            signer.update(data);
            signer.update(MessageDigest.getInstance("SHA-256").digest(clientData));
            return credential(Http.map(
                    "clientDataJSON",
                    encode(clientData),
                    "authenticatorData",
                    encode(data),
                    "signature",
                    encode(signer.sign())));
        });
    }

    private ByteArrayOutputStream authenticatorData(String rpId, int flags) throws Exception {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        data.write(MessageDigest.getInstance("SHA-256").digest(rpId.getBytes(UTF_8)));
        data.write(flags | PRESENT | (verifiesUser ? VERIFIED : 0));
        data.write(ByteBuffer.allocate(4).putInt(counts ? ++counter : 0).array());
        return data;
    }

    private byte[] clientData(String type, JsonNode options) throws IOException {
        return Http.JSON.writeValueAsBytes(
                Http.map("type", type, "challenge", options.get("challenge").asText(), "origin", origin));
    }

    private Map<String, Object> credential(Map<String, Object> response) {
        return Http.map(
                "id",
                encode(id),
                "rawId",
                encode(id),
                "type",
                "public-key",
                "response",
                response,
                "clientExtensionResults",
                Map.of());
    }

    private static String encode(byte[] bytes) {
        return Base64URL.encode(bytes).toString();
    }
}
