package dev.latchkey.support;

import java.security.PrivateKey;
import java.util.Base64;

public final class Pem {
    private Pem() {}

    public static String of(PrivateKey key) {
        return "-----BEGIN PRIVATE KEY-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(key.getEncoded())
                + "\n-----END PRIVATE KEY-----\n";
    }
}
