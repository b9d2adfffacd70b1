package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.WireName;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How the link to PostgreSQL or Redis is encrypted, in libpq's terms.
 *
 * @param rootCert the authorities that are trusted in place of the JVM's
 */
public record ClientTls(
        SslMode mode,
        @Nullable Certificates rootCert,
        @Nullable ClientCertificate clientCert,
        List<String> protocols) {
    /** node-postgres's sslmode, which Heroku's guides use. */
    static final String NO_VERIFY = "no-verify";

    private static final List<String> PROTOCOLS = List.of("TLSv1.3", "TLSv1.2");
    static final ClientTls NONE = new ClientTls(SslMode.DISABLE, null, null, PROTOCOLS);

    /** @param usual the mode if the options name none */
    static ClientTls read(UrlOptions options, SslMode usual, Function<String, Path> resolve) {
        return read(options, options.take("sslmode").map(ClientTls::mode), usual, resolve);
    }

    /** For a caller that has taken the sslmode itself. */
    static ClientTls read(UrlOptions options, Optional<SslMode> named, SslMode usual, Function<String, Path> resolve) {
        String root = options.take("sslrootcert", "ssl_ca_certs").orElse("");
        SslMode mode = named.orElse(root.equals("system") ? SslMode.VERIFY_FULL : usual);
        if (root.equals("system") && mode != SslMode.VERIFY_FULL) {
            // Anyone can get a certificate from a public authority, so only the name in it proves anything.
            throw new InvalidValue("must have sslmode=verify-full or no sslmode with sslrootcert=system, as in libpq");
        }
        Certificates rootCert = root.isEmpty() || root.equals("system") ? null : Certificates.read(resolve.apply(root));
        if (rootCert != null && mode.isAtLeast(SslMode.PREFER)) {
            mode = mode.raisedTo(SslMode.VERIFY_CA);
        }
        if (rootCert == null && mode == SslMode.VERIFY_CA && System.getProperty("javax.net.ssl.trustStore") == null) {
            options.warn("has sslmode=verify-ca without sslrootcert, so the server's name is checked as well");
            mode = SslMode.VERIFY_FULL;
        }
        options.accept("sslsni", "1");
        options.accept("sslcompression", "0");
        options.accept("sslnegotiation", "postgres");
        options.pass("sslsni", "sslcompression", "sslnegotiation", "ssl_max_protocol_version");
        ClientTls tls = new ClientTls(mode, rootCert, clientCert(options, resolve), protocols(options));
        if (mode == SslMode.DISABLE && (rootCert != null || tls.clientCert != null)) {
            options.noEffect("a certificate without TLS");
        }
        return tls;
    }

    /** Whether the server's certificate is checked where TLS is used. */
    public boolean verifies() {
        return rootCert != null || mode.isAtLeast(SslMode.VERIFY_CA);
    }

    ClientTls raisedTo(SslMode floor) {
        return new ClientTls(mode.raisedTo(floor), rootCert, clientCert, protocols);
    }

    /** The JDK takes no such name for one that a certificate could hold, and would refuse every server. */
    void requireCheckable(ServerUrl server) {
        if (mode == SslMode.VERIFY_FULL && server.host().contains("_")) {
            throw new InvalidValue("must have sslmode=verify-ca and an sslrootcert for " + server.host()
                    + ", since a name with an underscore cannot be checked against a certificate");
        }
    }

    static SslMode mode(String text) {
        if (text.equalsIgnoreCase(NO_VERIFY)) {
            return SslMode.REQUIRE;
        }
        try {
            return Environment.oneOf(text, SslMode.values());
        } catch (InvalidValue unknown) {
            throw new InvalidValue("must have as its sslmode one of " + WireName.choices(SslMode.values()));
        }
    }

    private static @Nullable ClientCertificate clientCert(UrlOptions options, Function<String, Path> resolve) {
        Optional<Path> certificate = options.take("sslcert", "ssl_certfile").map(resolve);
        Optional<Path> key = options.take("sslkey", "ssl_keyfile").map(resolve);
        if (certificate.isPresent() != key.isPresent()) {
            options.noEffect(
                    key.isEmpty()
                            ? "sslcert without sslkey (an authority belongs in sslrootcert)"
                            : "sslkey without sslcert");
            return null;
        }
        return certificate.isEmpty() ? null : ClientCertificate.read(certificate.get(), key.get());
    }

    private static List<String> protocols(UrlOptions options) {
        return options.takeOneOf("ssl_min_protocol_version", "tlsv1", "tlsv1.1", "tlsv1.2", "tlsv1.3")
                .filter("tlsv1.3"::equals)
                .map(newest -> PROTOCOLS.subList(0, 1))
                .orElse(PROTOCOLS);
    }
}
