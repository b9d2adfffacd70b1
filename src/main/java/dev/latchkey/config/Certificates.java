package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A PEM file that is known to hold certificates. */
public record Certificates(Path file, List<X509Certificate> all) {
    public static Certificates read(Path file) {
        try (InputStream content = Files.newInputStream(file)) {
            List<X509Certificate> all = CertificateFactory.getInstance("X.509").generateCertificates(content).stream()
                    .map(X509Certificate.class::cast)
                    .toList();
            if (all.isEmpty()) {
                throw new CertificateException();
            }
            return new Certificates(file, all);
        } catch (IOException | CertificateException e) {
            throw new InvalidValue("must name a readable file of PEM certificates, which " + file + " is not");
        }
    }

    public X509Certificate first() {
        return all.get(0);
    }

    /** The sslrootcert of a URL. As in libpq, "system" stands for the usual trust store. */
    static @Nullable Certificates rootOf(ServerUrl url, Function<String, Path> resolve) {
        String name = url.options().getOrDefault("sslrootcert", "system");
        return name.equals("system") ? null : read(resolve.apply(name));
    }
}
