package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A PEM file that is known to hold certificates. */
public record Certificates(Path file, X509Certificate first) {
    public static Certificates read(Path file) {
        try (InputStream content = Files.newInputStream(file)) {
            return new Certificates(file, (X509Certificate)
                    CertificateFactory.getInstance("X.509").generateCertificates(content).stream()
                            .findFirst()
                            .orElseThrow(CertificateException::new));
        } catch (IOException | CertificateException e) {
            throw new InvalidValue("must name a readable file of PEM certificates, which " + file + " is not");
        }
    }

    /** The sslrootcert of a URL. As in libpq, "system" stands for the usual trust store. */
    static @Nullable Certificates rootOf(ServerUrl url, Function<String, Path> resolve) {
        String name = url.options().getOrDefault("sslrootcert", "system");
        return name.equals("system") ? null : read(resolve.apply(name));
    }
}
