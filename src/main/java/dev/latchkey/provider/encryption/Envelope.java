package dev.latchkey.provider.encryption;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.crypto.tink.AccessesPartialKey;
import com.google.crypto.tink.Aead;
import com.google.crypto.tink.InsecureSecretKeyAccess;
import com.google.crypto.tink.KeysetHandle;
import com.google.crypto.tink.RegistryConfiguration;
import com.google.crypto.tink.TinkProtoKeysetFormat;
import com.google.crypto.tink.aead.AeadConfig;
import com.google.crypto.tink.aead.AesGcmKey;
import com.google.crypto.tink.aead.AesGcmParameters;
import com.google.crypto.tink.aead.PredefinedAeadParameters;
import com.google.crypto.tink.util.SecretBytes;
import dev.latchkey.config.Deployment;
import dev.latchkey.config.Kek;
import dev.latchkey.config.Keks;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.DataKeyId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.token.KekPurpose;
import dev.latchkey.model.token.WrappedDataKey;
import jakarta.inject.Singleton;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Makes data keys and wraps them under the KEKs, with Tink and AES-256-GCM. */
@Singleton
public class Envelope {
    private final Keks keks;
    private final Map<String, Aead> kekCiphers = new ConcurrentHashMap<>();

    Envelope(Deployment deployment) {
        loadLibrary();
        keks = deployment.keks();
    }

    public static synchronized void loadLibrary() {
        try {
            AeadConfig.register();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Tink does not start", e);
        }
    }

    WrappedDataKey create(AppId app, @Nullable UserId user, KekPurpose purpose) {
        try {
            KeysetHandle keyset = KeysetHandle.newBuilder()
                    .addEntry(KeysetHandle.generateEntryFromParameters(PredefinedAeadParameters.AES256_GCM)
                            .withRandomId()
                            .makePrimary())
                    .build();
            return wrap(keyset, DataKeyId.random(), app, user, purpose);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("cannot make a data key", e);
        }
    }

    DataKey unwrap(WrappedDataKey key) {
        try {
            return new DataKey(keysetOf(key).getPrimitive(RegistryConfiguration.get(), Aead.class));
        } catch (GeneralSecurityException e) {
            throw damaged(key, e);
        }
    }

    /** The same key under the current KEK, so nothing that it has encrypted needs to change. */
    WrappedDataKey rewrap(WrappedDataKey key) {
        try {
            return wrap(keysetOf(key), key.id(), key.appId(), key.userId(), key.purpose());
        } catch (GeneralSecurityException e) {
            throw damaged(key, e);
        }
    }

    private WrappedDataKey wrap(KeysetHandle keyset, DataKeyId id, AppId app, @Nullable UserId user, KekPurpose purpose)
            throws GeneralSecurityException {
        String kekId = keks.of(purpose).id();
        byte[] wrapped = TinkProtoKeysetFormat.serializeEncryptedKeyset(
                keyset, cipher(kekId), place(id, app, user), RegistryConfiguration.get());
        return new WrappedDataKey(
                id, app, user, purpose, kekId, new Sealed(Base64.getEncoder().encodeToString(wrapped)));
    }

    private KeysetHandle keysetOf(WrappedDataKey key) throws GeneralSecurityException {
        return TinkProtoKeysetFormat.parseEncryptedKeyset(
                Base64.getDecoder().decode(key.key().value()),
                cipher(key.kekId()),
                place(key.id(), key.appId(), key.userId()),
                RegistryConfiguration.get());
    }

    private static IllegalStateException damaged(WrappedDataKey key, GeneralSecurityException cause) {
        return new IllegalStateException("the data key " + key.id().value() + " does not unwrap", cause);
    }

    /** Names the owner too, so that a key's row cannot be handed to another App or user. */
    private static byte[] place(DataKeyId id, AppId app, @Nullable UserId user) {
        return String.join(" ", "data_key", id.value(), app.value(), user == null ? "" : user.value())
                .getBytes(UTF_8);
    }

    private Aead cipher(String kekId) {
        return kekCiphers.computeIfAbsent(
                kekId,
                id -> cipher(
                        keks.withId(id).orElseThrow(() -> new IllegalStateException("this node lacks the KEK " + id))));
    }

    @AccessesPartialKey
    private static Aead cipher(Kek kek) {
        try {
            AesGcmParameters parameters = AesGcmParameters.builder()
                    .setKeySizeBytes(32)
                    .setIvSizeBytes(12)
                    .setTagSizeBytes(16)
                    .setVariant(AesGcmParameters.Variant.NO_PREFIX)
                    .build();
            AesGcmKey key = AesGcmKey.builder()
                    .setParameters(parameters)
                    .setKeyBytes(SecretBytes.copyFrom(kek.bytes(), InsecureSecretKeyAccess.get()))
                    .build();
            return KeysetHandle.newBuilder()
                    .addEntry(KeysetHandle.importKey(key).withRandomId().makePrimary())
                    .build()
                    .getPrimitive(RegistryConfiguration.get(), Aead.class);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("cannot use " + kek, e);
        }
    }
}
