package dev.latchkey.provider.factors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.webauthn4j.WebAuthnManager;
import com.webauthn4j.converter.AttestedCredentialDataConverter;
import com.webauthn4j.converter.CollectedClientDataConverter;
import com.webauthn4j.converter.util.ObjectConverter;
import com.webauthn4j.credential.CredentialRecordImpl;
import com.webauthn4j.data.AuthenticationParameters;
import com.webauthn4j.data.AuthenticationRequest;
import com.webauthn4j.data.PublicKeyCredentialParameters;
import com.webauthn4j.data.PublicKeyCredentialType;
import com.webauthn4j.data.RegistrationParameters;
import com.webauthn4j.data.RegistrationRequest;
import com.webauthn4j.data.attestation.statement.COSEAlgorithmIdentifier;
import com.webauthn4j.data.client.Origin;
import com.webauthn4j.data.client.challenge.DefaultChallenge;
import com.webauthn4j.server.ServerProperty;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.factor.Ceremony;
import dev.latchkey.model.factor.Passkey;
import dev.latchkey.model.factor.PasskeyResponse;
import dev.latchkey.model.net.AppOrigin;
import jakarta.inject.Singleton;
import java.util.Base64;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Verifies WebAuthn responses with webauthn4j. Attestation is not asked for, so any make of authenticator will do. */
@Singleton
public class WebAuthn {
    /** ES256, EdDSA and RS256, as COSE numbers them. */
    static final List<Integer> ALGORITHMS = List.of(-7, -8, -257);

    /** WebAuthn section 7.1, step 26 */
    private static final int MAX_CREDENTIAL_ID_BYTES = 1023;

    /** Loaded with the first passkey rather than at start. */
    private static final class Library {
        /** By default its parsers would keep thousands of the field names that visitors send, however long. */
        static final ObjectConverter CONVERTER = new ObjectConverter(
                new ObjectMapper(JsonFactory.builder()
                        .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                        .build()),
                new ObjectMapper(CBORFactory.builder()
                        .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                        .build()));

        static final WebAuthnManager MANAGER = WebAuthnManager.createNonStrictWebAuthnManager(CONVERTER);
    }

    public record Registered(String credentialId, String publicKey, long signCount) {}

    /** Which ceremony a response claims to answer. */
    public String challengeOf(PasskeyResponse response) {
        return checked(() -> encode(requireNonNull(new CollectedClientDataConverter(Library.CONVERTER)
                        .convert(decode(fields(response).clientDataJson())))
                .getChallenge()
                .getValue()));
    }

    public String credentialIdOf(PasskeyResponse response) {
        return checked(() -> encode(decode(response.id())));
    }

    /** WebAuthn section 7.1 */
    public Registered verifyRegistration(Ceremony ceremony, List<AppOrigin> origins, PasskeyResponse response) {
        return checked(() -> {
            var algorithms = ALGORITHMS.stream()
                    .map(number -> new PublicKeyCredentialParameters(
                            PublicKeyCredentialType.PUBLIC_KEY, COSEAlgorithmIdentifier.create(number)))
                    .toList();
            var request = new RegistrationRequest(
                    decode(fields(response).attestationObject()),
                    decode(fields(response).clientDataJson()));
            var data = requireNonNull(Library.MANAGER
                            .verify(
                                    request,
                                    new RegistrationParameters(
                                            expected(ceremony, origins, ceremony.rpId()), algorithms, false, true))
                            .getAttestationObject())
                    .getAuthenticatorData();
            var credential = requireNonNull(data.getAttestedCredentialData());
            if (credential.getCredentialId().length > MAX_CREDENTIAL_ID_BYTES) {
                throw new IllegalArgumentException("the credential id is too long");
            }
            return new Registered(
                    encode(credential.getCredentialId()),
                    encode(new AttestedCredentialDataConverter(Library.CONVERTER).convert(credential)),
                    data.getSignCount());
        });
    }

    /** WebAuthn section 7.2. Returns the signature counter. As the only factor, a passkey must have verified its user. */
    public long verifyAssertion(Ceremony ceremony, List<AppOrigin> origins, Passkey passkey, PasskeyResponse response) {
        return checked(() -> {
            PasskeyResponse.Fields fields = fields(response);
            String handle = fields.userHandle();
            if (handle != null
                    && !handle.isEmpty()
                    && !new String(decode(handle), UTF_8)
                            .equals(passkey.userId().value())) {
                throw new IllegalArgumentException("the user handle is another user's");
            }
            var credential =
                    new AttestedCredentialDataConverter(Library.CONVERTER).convert(decode(passkey.publicKey()));
            var stored = new CredentialRecordImpl(
                    null, null, null, null, passkey.signCount(), credential, null, null, null, null);
            var request = new AuthenticationRequest(
                    decode(passkey.credentialId()),
                    decode(fields.authenticatorData()),
                    decode(fields.clientDataJson()),
                    decode(fields.signature()));
            var parameters = new AuthenticationParameters(
                    expected(ceremony, origins, passkey.rpId()),
                    stored,
                    null,
                    ceremony.kind() == Ceremony.Kind.SIGN_IN,
                    true);
            return requireNonNull(Library.MANAGER.verify(request, parameters).getAuthenticatorData())
                    .getSignCount();
        });
    }

    static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private static ServerProperty expected(Ceremony ceremony, List<AppOrigin> origins, String rpId) {
        return new ServerProperty(
                origins.stream().map(origin -> new Origin(origin.value())).collect(Collectors.toSet()),
                rpId,
                new DefaultChallenge(ceremony.challenge()));
    }

    private static PasskeyResponse.Fields fields(PasskeyResponse response) {
        return requireNonNull(response.response());
    }

    /** Some password managers and hand-written clients use the standard alphabet. */
    private static byte[] decode(@Nullable String base64url) {
        return Base64.getUrlDecoder()
                .decode(requireNonNull(base64url).replace('+', '-').replace('/', '_'));
    }

    /** The library reports malformed CBOR and missing fields with all kinds of unchecked exceptions. */
    private static <T> T checked(Supplier<T> verification) {
        try {
            return verification.get();
        } catch (RuntimeException e) {
            throw Refusal.because(
                    Problem.INVALID_PASSKEY, "passkey refused: " + e.getClass().getSimpleName());
        }
    }
}
