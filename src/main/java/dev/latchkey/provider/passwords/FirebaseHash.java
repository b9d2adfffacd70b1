package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.InvalidValue;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.generators.SCrypt;

/** Firebase's scrypt: the project's signer key, encrypted under a key that is derived from the password. */
public record FirebaseHash(Project project, ForeignHash.Bytes salt, ForeignHash.Bytes hash) implements ForeignHash {
    public record Project(Bytes signerKey, Bytes saltSeparator, int rounds, int memCost) {
        public Project {
            signerKey.requireHashLength();
            ScryptHash.requireAffordable(memCost, rounds, 1);
        }
    }

    public FirebaseHash {
        if (hash.length() != project.signerKey().length()) {
            throw new InvalidValue("is not as long as the signer key, so it is damaged or another project's");
        }
    }

    @Override
    public boolean matches(String password) {
        byte[] key = SCrypt.generate(
                password.getBytes(UTF_8),
                org.bouncycastle.util.Arrays.concatenate(
                        salt.content(), project.saltSeparator().content()),
                1 << project.memCost(),
                project.rounds(),
                1,
                32);
        try {
            Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(new byte[16]));
            return hash.matches(cipher.doFinal(project.signerKey().content()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has AES", e);
        }
    }

    @Override
    public double cost() {
        return ScryptHash.costOf(project.memCost(), project.rounds(), 1);
    }

    @Override
    public String encoded() {
        return "$fbscrypt$v=1,n=" + project.memCost() + ",r=" + project.rounds() + ",p=1,ss="
                + project.saltSeparator().base64() + ",sk="
                + project.signerKey().base64() + "$" + salt.base64() + "$" + hash.base64();
    }
}
