package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.InvalidValue;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The portable hashes of phpass: $P$ at WordPress and $H$ at phpBB over MD5, and Drupal's $S$ over SHA-512. Drupal puts a U
 * before those that it made from the MD5 of an older version.
 */
public record PhpassHash(String hash) implements ForeignHash {
    static final String SHAPE = "U?\\$(?:[PH]\\$[./A-Za-z0-9]{31}|S\\$[./A-Za-z0-9]{52})";
    private static final Pattern WHOLE = Pattern.compile(SHAPE);
    private static final String ALPHABET = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    /** The kind, the cost and the salt. */
    private static final int SETTING_LENGTH = 12;

    public PhpassHash {
        if (!WHOLE.matcher(hash).matches() || costOf(hash) < 7) {
            throw new InvalidValue("is not a whole phpass hash");
        }
        ForeignHash.require(costOf(hash) <= 19, "19 for phpass");
    }

    @Override
    public boolean matches(String password) {
        if (hash.startsWith("U")) {
            return new PhpassHash(hash.substring(1)).isOf(DigestUtils.md5Hex(password));
        }
        return hash.startsWith("$P$") ? WordPressHash.spellingsOf(password).anyMatch(this::isOf) : isOf(password);
    }

    @Override
    public double cost() {
        return (hash.contains("$S$") ? 0.0004 : 0.0002) * (1 << costOf(hash));
    }

    @Override
    public String encoded() {
        return hash;
    }

    private boolean isOf(String password) {
        MessageDigest digest = hash.startsWith("$S$") ? DigestUtils.getSha512Digest() : DigestUtils.getMd5Digest();
        byte[] secret = password.getBytes(UTF_8);
        byte[] state = hash.substring(4, SETTING_LENGTH).getBytes(UTF_8);
        for (int round = 0; round <= 1 << costOf(hash); round++) {
            digest.update(state);
            state = digest.digest(secret);
        }
        String expected = hash.substring(SETTING_LENGTH);
        return Bytes.ofText(expected).matches(encode(state, expected.length()).getBytes(UTF_8));
    }

    /** Six bits to a letter, from the lowest bit of the first byte on. */
    private static String encode(byte[] bytes, int letters) {
        BigInteger bits = new BigInteger(1, org.bouncycastle.util.Arrays.reverse(bytes));
        StringBuilder text = new StringBuilder();
        for (int letter = 0; letter < letters; letter++) {
            text.append(ALPHABET.charAt(bits.shiftRight(6 * letter).intValue() & 63));
        }
        return text.toString();
    }

    private static int costOf(String hash) {
        return ALPHABET.indexOf(hash.charAt(hash.indexOf('$') + 3));
    }
}
