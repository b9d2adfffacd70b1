package dev.latchkey.model.net;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import java.net.URI;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;

/** Where an App's own front end runs: a web origin, or an Android app, named by the hash of its signing certificate. */
public record AppOrigin(String value) implements TextValue {
    private static final String ANDROID = "android:";
    private static final String KEY_HASH = ANDROID + "apk-key-hash:";

    public AppOrigin {
        String typed = TypedText.line(value, Urls.MAX_LENGTH);
        value = startsWith(typed, ANDROID)
                ? KEY_HASH + Base64.getUrlEncoder().withoutPadding().encodeToString(keyHash(typed))
                : new WebOrigin(typed).value();
    }

    public static AppOrigin of(WebOrigin origin) {
        return new AppOrigin(origin.value());
    }

    /** An Android app has none. */
    public Optional<String> host() {
        return value.startsWith(ANDROID)
                ? Optional.empty()
                : Optional.of(URI.create(value).getHost());
    }

    /** Android reports base64url, but keytool and the Play Console show the same hash in hex. */
    private static byte[] keyHash(String typed) {
        String hash = startsWith(typed, KEY_HASH) ? typed.substring(KEY_HASH.length()) : "";
        if (hash.matches("\\p{XDigit}{2}(:?\\p{XDigit}{2}){31}")) {
            return HexFormat.of().parseHex(hash.replace(":", ""));
        }
        if (hash.matches("[\\w+/-]{43}=?")) {
            return Base64.getUrlDecoder().decode(hash.replace('+', '-').replace('/', '_'));
        }
        throw new InvalidValue(
                "must be " + KEY_HASH + " followed by the SHA-256 of the signing certificate, in base64url or hex");
    }

    private static boolean startsWith(String text, String prefix) {
        return text.regionMatches(true, 0, prefix, 0, prefix.length());
    }
}
