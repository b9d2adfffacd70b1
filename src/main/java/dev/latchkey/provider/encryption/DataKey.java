package dev.latchkey.provider.encryption;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.crypto.tink.Aead;
import dev.latchkey.model.secret.Sealed;
import java.security.GeneralSecurityException;
import java.util.Base64;

/** An unwrapped data key. Each ciphertext is bound to its purpose and row, so a copy in another place does not open. */
public final class DataKey {
    private final Aead aead;

    DataKey(Aead aead) {
        this.aead = aead;
    }

    public Sealed seal(String plaintext, SealedAs purpose, String rowId) {
        return new Sealed(Base64.getEncoder().encodeToString(seal(plaintext.getBytes(UTF_8), purpose, rowId)));
    }

    public byte[] seal(byte[] plaintext, SealedAs purpose, String rowId) {
        try {
            return aead.encrypt(plaintext, place(purpose, rowId));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("cannot encrypt " + purpose, e);
        }
    }

    public String open(Sealed ciphertext, SealedAs purpose, String rowId) {
        return new String(open(Base64.getDecoder().decode(ciphertext.value()), purpose, rowId), UTF_8);
    }

    public byte[] open(byte[] ciphertext, SealedAs purpose, String rowId) {
        try {
            return aead.decrypt(ciphertext, place(purpose, rowId));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("the " + purpose.wireName() + " of row " + rowId + " does not decrypt", e);
        }
    }

    private static byte[] place(SealedAs purpose, String rowId) {
        return (purpose.wireName() + " " + rowId).getBytes(UTF_8);
    }
}
