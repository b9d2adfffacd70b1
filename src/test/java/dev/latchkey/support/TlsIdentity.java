package dev.latchkey.support;

import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A private certificate for localhost, with which a test's own server speaks TLS. */
public record TlsIdentity(Path certificate, KeyStore keys) {
    private static final String PASSWORD = "changeit";

    public static TlsIdentity create(Path folder, String name) {
        Path certificate = OpenSsl.certificate(folder, name);
        Path store = folder.resolve(name + ".p12");
        OpenSsl.run("pkcs12 -export -name key -passout pass:" + PASSWORD + " -in " + certificate + " -inkey "
                + OpenSsl.keyOf(certificate) + " -out " + store);
        return new TlsIdentity(
                certificate,
                RelyingParty.unchecked(() -> KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray())));
    }

    public Socket accept(Socket plain) throws IOException {
        SSLContext context = RelyingParty.unchecked(() -> {
            KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            managers.init(keys, PASSWORD.toCharArray());
            SSLContext tls = SSLContext.getInstance("TLS");
            tls.init(managers.getKeyManagers(), null, null);
            return tls;
        });
        return context.getSocketFactory().createSocket(plain, null, true);
    }

    /** The options with which a JVM trusts this certificate alone. */
    public String javaOptions() {
        Path file = certificate.resolveSibling("trusted.p12");
        return RelyingParty.unchecked(() -> {
            KeyStore trusted = KeyStore.getInstance("PKCS12");
            trusted.load(null, null);
            trusted.setCertificateEntry("root", keys.getCertificate("key"));
            try (OutputStream out = Files.newOutputStream(file)) {
                trusted.store(out, PASSWORD.toCharArray());
            }
            return "-Djavax.net.ssl.trustStore=" + file + " -Djavax.net.ssl.trustStorePassword=" + PASSWORD;
        });
    }
}
