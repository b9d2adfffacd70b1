package dev.latchkey.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The PEM files with which the server speaks TLS itself.
 *
 * @param clientCa if set, every client must show a certificate that it has signed
 */
public record TlsSettings(
        Path certificate, Path key, @Nullable Certificates clientCa) {
    static @Nullable TlsSettings from(Environment env) {
        Path certificate = env.get(
                        "TLS_CERT", text -> Certificates.read(env.path(text)).file())
                .orElse(null);
        Path key = env.get("TLS_KEY", env::path).orElse(null);
        Certificates clientCa = env.get("TLS_CLIENT_CA", text -> Certificates.read(env.path(text)))
                .orElse(null);
        if (certificate != null && key != null) {
            return new TlsSettings(certificate, key, clientCa);
        }
        if (certificate != null || key != null || clientCa != null) {
            throw new StartFailure("LATCHKEY_TLS_CERT and LATCHKEY_TLS_KEY must both be set to serve TLS.");
        }
        return null;
    }
}
