package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.InvalidValue;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;

/**
 * As everywhere, only the first 72 bytes count.
 *
 * @param pepper what was appended to the password
 * @param ofSha256 whether it is over the password's SHA-256 in hexadecimal, as Django's can be
 */
public record BcryptHash(String hash, ForeignHash.Bytes pepper, boolean ofSha256) implements ForeignHash {
    static final String SHAPE = "\\$2[abxy]\\$[0-9]{2}\\$[./A-Za-z0-9]{53}";

    private static final Pattern WHOLE = Pattern.compile(SHAPE);

    public BcryptHash {
        if (!WHOLE.matcher(hash).matches() || costOf(hash) < 4) {
            throw new InvalidValue("is not a whole bcrypt hash");
        }
        ForeignHash.require(costOf(hash) <= 14, "14 for bcrypt");
    }

    @Override
    public boolean matches(String password) {
        String input = ofSha256 ? DigestUtils.sha256Hex(password) : password + new String(pepper.content(), UTF_8);
        return OpenBSDBCrypt.checkPassword(hash, input.getBytes(UTF_8));
    }

    @Override
    public double cost() {
        return 0.075 * (1 << costOf(hash));
    }

    @Override
    public String encoded() {
        return ofSha256
                ? "bcrypt_sha256$" + hash
                : pepper.equals(Bytes.NONE) ? hash : "$peppered$" + pepper.base64() + hash;
    }

    private static int costOf(String hash) {
        return Integer.parseInt(hash.substring(4, 6));
    }
}
