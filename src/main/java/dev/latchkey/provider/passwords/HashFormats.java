package dev.latchkey.provider.passwords;

import static dev.latchkey.controller.dashboard.view.Input.Kind.NUMBER;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.text.InvalidValue;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the hashes that say themselves what they are. */
public final class HashFormats {
    /** A salt and a key, which do not say that they are from scrypt, or at what cost. */
    public static final String BETTER_AUTH = "(\\p{XDigit}{32})\\x3a(\\p{XDigit}{128})";

    private static final int MAX_LENGTH = 1024;
    private static final String NUMBER = "([0-9]{1,9})";
    private static final String PART = "([^$]*)";

    private record Format(Pattern shape, Function<Parts, ForeignHash> read) {}

    /** The groups of a match, from 1. */
    public record Parts(Matcher match) {
        public String text(int group) {
            return requireNonNullElse(match.group(group), "");
        }

        public int number(int group) {
            return Integer.parseInt(text(group));
        }

        public ForeignHash.Bytes base64(int group) {
            return ForeignHash.Bytes.ofBase64(text(group));
        }

        public ForeignHash.Bytes hex(int group) {
            return ForeignHash.Bytes.ofHex(text(group));
        }

        public ForeignHash.Bytes plain(int group) {
            return ForeignHash.Bytes.ofText(text(group));
        }
    }

    private static final List<Format> FORMATS = List.of(
            format(
                    "(?:bcrypt:|\\{bcrypt})?(" + BcryptHash.SHAPE + ")",
                    in -> new BcryptHash(in.text(1), ForeignHash.Bytes.NONE, false)),
            format(":peppered:*(" + BcryptHash.SHAPE + ")", in -> new BcryptHash(in.text(2), in.base64(1), false)),
            format(
                    "(?:argon2|\\{argon2})?:argon2(id|i|d):(?:v=#:)?m=#,t=#,p=#:*:*",
                    in -> new Argon2Hash(
                            in.text(1),
                            in.text(2).isEmpty() ? 16 : in.number(2),
                            in.number(3),
                            in.number(4),
                            in.number(5),
                            in.base64(6),
                            in.base64(7))),
            format(
                    ":argon2(id|i|d):v=#:m=#,p=#,t=#:*:*",
                    in -> new Argon2Hash(
                            in.text(1),
                            in.number(2),
                            in.number(3),
                            in.number(5),
                            in.number(4),
                            in.base64(6),
                            in.base64(7))),
            format(
                    ":pbkdf2(?:-(sha[0-9]+))?:(?:i=)?#(?:,l=[0-9]+)?:*:*",
                    in -> new Pbkdf2Hash(
                            in.text(1).isEmpty() ? "sha1" : in.text(1), in.number(2), in.base64(3), in.base64(4))),
            // Auth0 lets the iterations be left out.
            format(
                    ":pbkdf2-(sha[0-9]+):(?:l=[0-9]+:)?*:*",
                    in -> new Pbkdf2Hash(in.text(1), 100_000, in.base64(2), in.base64(3))),
            format(
                    ":scrypt:ln=#,r=#,p=#:*:*",
                    in -> new ScryptHash(in.number(1), in.number(2), in.number(3), in.base64(4), in.base64(5))),
            format(
                    ":fbscrypt:v=1,n=#,r=#,p=1,ss=([^,$]{0,99}),sk=*:*:*",
                    in -> new FirebaseHash(
                            new FirebaseHash.Project(in.base64(4), in.base64(3), in.number(2), in.number(1)),
                            in.base64(5),
                            in.base64(6))),
            format(
                    ":digest:*:*:*:*:*",
                    in -> new DigestHash(in.text(1), in.base64(2), in.base64(3), in.base64(4), in.base64(5))),
            // Django's, whose salts count as text.
            format(
                    "bcrypt_sha256:(" + BcryptHash.SHAPE + ")",
                    in -> new BcryptHash(in.text(1), ForeignHash.Bytes.NONE, true)),
            format(
                    "pbkdf2_(sha[0-9]+):#:*:*",
                    in -> new Pbkdf2Hash(in.text(1), in.number(2), in.plain(3), in.base64(4))),
            format(
                    "scrypt:#:*:#:#:*",
                    in -> new ScryptHash(
                            ScryptHash.logOf(in.number(1)), in.number(3), in.number(4), in.plain(2), in.base64(5))),
            format(
                    "(md5|sha1):*:*",
                    in -> DigestHash.salted(in.text(1), in.plain(2), ForeignHash.Bytes.NONE, in.hex(3))),
            // Werkzeug's
            format(
                    ":?scrypt\\x3a#\\x3a#\\x3a#:*:*",
                    in -> new ScryptHash(
                            ScryptHash.logOf(in.number(1)), in.number(2), in.number(3), in.plain(4), in.hex(5))),
            format(
                    "pbkdf2\\x3a(sha[0-9]+)\\x3a#:*:*",
                    in -> new Pbkdf2Hash(in.text(1), in.number(2), in.plain(3), in.hex(4))),
            format(PhpassHash.SHAPE, in -> new PhpassHash(in.text(0))),
            format(
                    ":wp(" + BcryptHash.SHAPE + ")",
                    in -> new WordPressHash(new BcryptHash(in.text(1), ForeignHash.Bytes.NONE, false))),
            format("(?:\\{(?:CRYPT|crypt)})?(" + CryptHash.SHAPE + ")", in -> new CryptHash(in.text(1))),
            format(BETTER_AUTH, in -> new ScryptHash(14, 16, 1, in.plain(1), in.hex(2))),
            format("AQAAAA[A-Za-z0-9+/]{50,300}={0,2}", HashFormats::aspNet),
            format("(?i)\\{S?(SHA|SHA256|SHA384|SHA512|MD5)}(.+)", HashFormats::ldap),
            format(
                    "(\\p{XDigit}{32,128})",
                    in -> DigestHash.salted(
                            DigestHash.ofLength(in.text(1).length() / 2),
                            ForeignHash.Bytes.NONE,
                            ForeignHash.Bytes.NONE,
                            in.hex(1))));

    private HashFormats() {}

    /** Throws {@link InvalidValue} for one that is unknown, damaged or too costly. */
    public static ForeignHash parse(String text) {
        for (Format format : FORMATS) {
            Matcher match = format.shape().matcher(text);
            if (text.length() <= MAX_LENGTH && match.matches()) {
                return format.read().apply(new Parts(match));
            }
        }
        throw unknown();
    }

    /** For a layout that only its source can tell from another. */
    public static ForeignHash parse(String text, String shape, Function<Parts, ForeignHash> read) {
        Matcher match = format(shape, read).shape().matcher(text);
        if (!match.matches()) {
            throw new InvalidValue("is not laid out as its hasher writes it");
        }
        return read.apply(new Parts(match));
    }

    /** Its stored form, which is known to be read back. */
    public static PasswordHash toStore(ForeignHash hash) {
        String encoded = hash.encoded();
        if (encoded.length() > MAX_LENGTH) {
            throw new InvalidValue("is too long");
        }
        return new PasswordHash(encoded);
    }

    public static InvalidValue unknown() {
        return new InvalidValue("is of a kind that Latchkey does not know");
    }

    /** In a shape, a colon stands for a dollar sign, # for a number, and * for a part up to the next dollar sign. */
    private static Format format(String shape, Function<Parts, ForeignHash> read) {
        return new Format(
                Pattern.compile(shape.replace("*", PART)
                        .replaceAll("(?<!\\(\\?):", "\\\\\\$")
                        .replace("#", NUMBER)),
                read);
    }

    /** ASP.NET Core Identity's: the byte 1, then the digest, the iterations and the salt's length as numbers, the salt and the key. */
    private static ForeignHash aspNet(Parts in) {
        byte[] all = in.base64(0).content();
        ByteBuffer head = ByteBuffer.wrap(all, 1, 12);
        int digest = head.getInt();
        int iterations = head.getInt();
        int saltEnd = head.getInt() + head.position();
        if (digest > 2 || saltEnd < head.position() || saltEnd > all.length) {
            throw unknown();
        }
        return new Pbkdf2Hash(
                List.of("sha1", "sha256", "sha512").get(digest),
                iterations,
                ForeignHash.Bytes.of(Arrays.copyOfRange(all, head.position(), saltEnd)),
                ForeignHash.Bytes.of(Arrays.copyOfRange(all, saltEnd, all.length)));
    }

    /** RFC 2307 section 5.3: the salt follows the password, and its bytes follow the hash. */
    private static ForeignHash ldap(Parts in) {
        String digest = in.text(1).equalsIgnoreCase("SHA") ? "sha1" : in.text(1).toLowerCase(Locale.ROOT);
        byte[] both = in.base64(2).content();
        int length = Math.min(both.length, DigestHash.lengthOf(digest));
        return DigestHash.salted(
                digest,
                ForeignHash.Bytes.NONE,
                ForeignHash.Bytes.of(Arrays.copyOfRange(both, length, both.length)),
                ForeignHash.Bytes.of(Arrays.copyOf(both, length)));
    }
}
