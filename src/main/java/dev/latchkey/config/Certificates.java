package dev.latchkey.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.latchkey.model.text.InvalidValue;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.regex.Pattern;

/** A PEM file that is known to hold certificates. */
public record Certificates(Path file, List<X509Certificate> all) {
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----");

    /** As OpenSSL does, it passes over what stands around the certificates: a byte-order mark, indentation, a key. */
    public static Certificates read(Path file) {
        try {
            byte[] content = Files.readAllBytes(file);
            String text = new String(content, ISO_8859_1);
            if (text.contains("-\0-\0-\0")) {
                throw new InvalidValue("must name a PEM file that is saved as UTF-8, but " + file + " is UTF-16");
            }
            String blocks = BLOCK.matcher(text)
                    .results()
                    .map(block -> block.group().replaceAll("\\s*\\R\\s*", "\n") + "\n")
                    .collect(joining());
            List<X509Certificate> all = CertificateFactory.getInstance("X.509")
                    .generateCertificates(
                            new ByteArrayInputStream(blocks.isEmpty() ? content : blocks.getBytes(ISO_8859_1)))
                    .stream()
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
}
