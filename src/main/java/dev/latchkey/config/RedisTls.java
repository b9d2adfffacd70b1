package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The TLS options of a Redis URL. Unlike libpq, Redis clients check the certificate and its name unless told not to. */
final class RedisTls {
    private RedisTls() {}

    static ClientTls read(
            UrlOptions options, boolean byScheme, List<ServerUrl> servers, Function<String, Path> resolve) {
        Optional<Boolean> ssl = options.takeFlag("ssl");
        Optional<Boolean> tls = options.takeFlag("tls");
        boolean on = byScheme || ssl.orElse(false) || tls.orElse(false);
        Optional<String> written = options.take("sslmode");
        Optional<SslMode> named = written.map(ClientTls::mode);
        // redis-py's word, which Heroku's guides use for its self-signed certificates.
        Optional<Boolean> checks = options.takeOneOf("ssl_cert_reqs", "none", "cert_none", "required", "cert_required")
                .map(value -> value.endsWith("required"));
        if (named.filter(mode -> mode == SslMode.ALLOW || mode == SslMode.PREFER)
                .isPresent()) {
            options.noEffect("sslmode=" + named.get().wireName());
        }
        if (!on) {
            return withoutTls(options, named, checks, resolve);
        }
        if (!ssl.orElse(true) || !tls.orElse(true) || named.equals(Optional.of(SslMode.DISABLE))) {
            throw new InvalidValue("must not both ask for TLS, as rediss does, and switch TLS off");
        }
        if (checks.orElse(true)
                && written.filter(ClientTls.NO_VERIFY::equalsIgnoreCase).isEmpty()) {
            // Such a name cannot be checked, which leaves the authority as all there is to ask for.
            boolean authorityAlone = named.equals(Optional.of(SslMode.VERIFY_CA))
                    && servers.stream().allMatch(server -> server.host().contains("_"));
            return ClientTls.read(options, authorityAlone ? named : Optional.empty(), SslMode.VERIFY_FULL, resolve);
        }
        return unchecked(options, named, checks, resolve);
    }

    private static ClientTls unchecked(
            UrlOptions options, Optional<SslMode> named, Optional<Boolean> checks, Function<String, Path> resolve) {
        ClientTls unchecked = ClientTls.read(options, Optional.empty(), SslMode.REQUIRE, resolve);
        if (unchecked.verifies()
                || checks.orElse(false)
                || named.orElse(SslMode.REQUIRE).isAtLeast(SslMode.VERIFY_CA)) {
            throw new InvalidValue("must not both switch the check of the certificate off, as ssl_cert_reqs=none and"
                    + " sslmode=no-verify do, and ask for it with sslmode, ssl_cert_reqs or sslrootcert");
        }
        return unchecked;
    }

    private static ClientTls withoutTls(
            UrlOptions options, Optional<SslMode> named, Optional<Boolean> checks, Function<String, Path> resolve) {
        Optional<SslMode> demanded = named.filter(mode -> mode.isAtLeast(SslMode.REQUIRE));
        if (!ClientTls.read(options, demanded, SslMode.DISABLE, resolve).equals(ClientTls.NONE)) {
            throw new InvalidValue("must start with rediss to use sslmode, sslrootcert or sslcert");
        }
        if (checks.isPresent()) {
            options.noEffect("ssl_cert_reqs without TLS");
        }
        return ClientTls.NONE;
    }
}
