package dev.latchkey.provider.passwords;

import java.util.Base64;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/** What WordPress writes from version 6.8 on: bcrypt over an HMAC of the password. */
record WordPressHash(BcryptHash inner) implements ForeignHash {
    /** Its forms trim a password, and put a backslash before each quote and backslash. Its command line does neither. */
    static Stream<String> spellingsOf(String password) {
        return Stream.of(password, password.trim(), password.trim().replaceAll("['\"\\\\]", "\\\\$0"))
                .distinct();
    }

    @Override
    public boolean matches(String password) {
        HmacUtils hmac = new HmacUtils(HmacAlgorithms.HMAC_SHA_384, "wp-sha384");
        return spellingsOf(password)
                .map(spelling -> Base64.getEncoder().encodeToString(hmac.hmac(spelling)))
                .anyMatch(inner::matches);
    }

    @Override
    public double cost() {
        return inner.cost();
    }

    @Override
    public String encoded() {
        return "$wp" + inner.encoded();
    }
}
