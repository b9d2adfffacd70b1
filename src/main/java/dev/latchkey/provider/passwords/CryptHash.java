package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.InvalidValue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.Crypt;

/** The kinds of crypt(3) over MD5 ($1$), SHA-256 ($5$) and SHA-512 ($6$), as PHP and PostgreSQL's pgcrypto can write them. */
record CryptHash(String hash) implements ForeignHash {
    static final String SHAPE = "\\$[156]\\$(?:rounds=([0-9]{1,9})\\$)?[./A-Za-z0-9]{1,16}\\$[./A-Za-z0-9]{22,86}";
    private static final Pattern WHOLE = Pattern.compile(SHAPE);
    private static final int DEFAULT_ROUNDS = 5000;

    /** Every round hashes the password twice, so a long one multiplies the cost. */
    private static final int MAX_PASSWORD_BYTES = 256;

    CryptHash {
        Matcher parts = WHOLE.matcher(hash);
        if (!parts.matches()) {
            throw new InvalidValue("is not a whole crypt hash");
        }
        ForeignHash.require(
                parts.group(1) == null || Integer.parseInt(parts.group(1)) <= 1_000_000, "1 million rounds for crypt");
    }

    @Override
    public boolean matches(String password) {
        byte[] secret = password.getBytes(UTF_8);
        return secret.length <= MAX_PASSWORD_BYTES
                && Bytes.ofText(hash).matches(Crypt.crypt(secret, hash).getBytes(UTF_8));
    }

    @Override
    public double cost() {
        Matcher parts = WHOLE.matcher(hash);
        return 0.0012 * (parts.matches() && parts.group(1) != null ? Integer.parseInt(parts.group(1)) : DEFAULT_ROUNDS);
    }

    @Override
    public String encoded() {
        return hash;
    }
}
