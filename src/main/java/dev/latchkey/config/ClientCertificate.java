package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.impl.KeyStoreHelper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;

/** The certificate that Latchkey shows to a server, with its key. Both are read once, at start. */
public record ClientCertificate(KeyManagerFactory keyManagers) {
    static ClientCertificate read(Path certificate, Path key) {
        Certificates.read(certificate);
        try {
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(
                    KeyStoreHelper.loadKeyCert(
                            List.of(Buffer.buffer(Files.readAllBytes(key))),
                            List.of(Buffer.buffer(Files.readAllBytes(certificate)))),
                    KeyStoreHelper.DUMMY_PASSWORD.toCharArray());
            return new ClientCertificate(keys);
        } catch (Exception e) {
            throw new InvalidValue("must name as sslkey a readable PEM file with the unencrypted key of sslcert, which "
                    + key + " is not");
        }
    }
}
