package dev.latchkey.controller.http;

import io.vertx.core.http.HttpServerRequest;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Browsers leave characters in a URL that RFC 3986 would have escaped (URL Standard, "query percent-encode set"). */
final class RequestTargets {
    private static final String UNSAFE = "\"#<>\\^`{|}[]";
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private RequestTargets() {}

    /** The request's path and query with those characters escaped, or null if it has none. */
    static @Nullable String escapedIfNeeded(HttpServerRequest request) {
        if (isWellFormed(request.uri())) {
            return null;
        }
        String target = request.query() == null ? request.path() : request.path() + "?" + request.query();
        StringBuilder escaped = new StringBuilder();
        for (int at = 0; at < target.length(); at++) {
            if (needsEscape(target, at)) {
                // Netty reads each byte as one character, so raw UTF-8 comes out as its own bytes.
                escaped.append('%').append(HEX.toHexDigits((byte) target.charAt(at)));
            } else {
                escaped.append(target.charAt(at));
            }
        }
        return escaped.toString();
    }

    private static boolean isWellFormed(String target) {
        for (int at = 0; at < target.length(); at++) {
            if (needsEscape(target, at)) {
                return false;
            }
        }
        return true;
    }

    private static boolean needsEscape(String target, int at) {
        char character = target.charAt(at);
        return character == '%'
                ? at + 2 >= target.length()
                        || !HexFormat.isHexDigit(target.charAt(at + 1))
                        || !HexFormat.isHexDigit(target.charAt(at + 2))
                : character <= ' ' || character > '~' || UNSAFE.indexOf(character) >= 0;
    }
}
