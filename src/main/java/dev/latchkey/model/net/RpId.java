package dev.latchkey.model.net;

import com.google.common.net.InternetDomainName;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;

/**
 * The domain that an App's passkeys belong to (WebAuthn Level 3, section 4, "RP ID"), in ASCII. Whether it is a public
 * suffix is asked only when it is set, because that list changes and stored settings must stay readable.
 */
public record RpId(String value) implements TextValue {
    private static final String LOCALHOST = "localhost";

    public RpId {
        String typed = TypedText.fold(TypedText.line(value, 253));
        if (typed.matches("[0-9.]+|.*\\.(\\d+|0x\\p{XDigit}*)|\\[.*]|[0-9a-f:]*:[0-9a-f]*:[0-9a-f:.]*")) {
            throw new InvalidValue("must be a domain, because browsers make no passkeys for an IP address");
        }
        if (typed.matches(".*[:/*@].*")) {
            throw new InvalidValue("must be a bare domain such as example.com, with no scheme, port or wildcard");
        }
        value = typed.equals(LOCALHOST) ? typed : new Domain(TypedText.trim(value)).ascii();
    }

    /** Such as co.uk or github.io, under which strangers have their sites. */
    public boolean isPublicSuffix() {
        return InternetDomainName.isValid(value)
                && InternetDomainName.from(value).isPublicSuffix();
    }

    /**
     * Whether passkeys of this RP ID can be used at that origin. For a page, it must be the host or a registrable suffix
     * of it (HTML section 7.1.1.2). For an app, Android itself asks the domain's assetlinks.json.
     */
    public static boolean covers(String rpId, AppOrigin origin) {
        return origin.host()
                .map(host -> host.equals(rpId) || isSuffix(rpId, host))
                .orElse(true);
    }

    private static boolean isSuffix(String rpId, String host) {
        if (!host.endsWith("." + rpId) || !rpId.contains(".") || !InternetDomainName.isValid(host)) {
            return false;
        }
        InternetDomainName publicSuffix = InternetDomainName.from(host).publicSuffix();
        return publicSuffix == null || rpId.endsWith("." + publicSuffix);
    }
}
