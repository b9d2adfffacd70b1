package dev.latchkey.config;

import dev.latchkey.model.net.Urls;
import dev.latchkey.model.text.InvalidValue;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An SMTP server and how to talk to it. Whenever TLS is used, the server's certificate must lead to a trusted root.
 *
 * @param checksName whether the certificate must also name the host
 * @param mechanisms those that may be used to log in, the preferred one first
 * @param ehlo the name to greet with, if the URL gives one
 */
public record SmtpRelay(
        ServerUrl server,
        Tls tls,
        boolean checksName,
        @Nullable Certificates rootCert,
        List<String> mechanisms,
        @Nullable String ehlo) {

    /** XOAUTH2 is not among them, since it would present the password as a token. */
    private static final List<String> PASSWORD_MECHANISMS = List.of("PLAIN", "LOGIN", "CRAM-MD5", "DIGEST-MD5", "NTLM");

    private static final int IMPLICIT_TLS_PORT = 465;

    public enum Tls {
        NONE,
        STARTTLS_IF_OFFERED,
        STARTTLS,
        IMPLICIT
    }

    static SmtpRelay parse(String text, Function<String, Path> resolve, Consumer<String> warn) {
        ServerUrl server =
                ServerUrl.parse(text, "smtp://user:password@host:587", Map.of("smtp", 587, "smtps", IMPLICIT_TLS_PORT));
        UrlOptions options = new UrlOptions(server, warn);
        Optional<String> root = options.take("sslrootcert");
        String mode = options.takeOneOf("sslmode", "disable", "prefer", "require", "verify-ca", "verify-full")
                .orElse("");
        SmtpRelay relay = new SmtpRelay(
                server,
                tls(server, options, mode, root.isPresent()),
                !mode.equals("verify-ca"),
                root.filter(name -> !name.equals("system"))
                        .map(resolve.andThen(Certificates::read))
                        .orElse(null),
                options.takeOneOf("auth", "plain", "login", "cram-md5", "digest-md5", "ntlm", "xoauth2")
                        .map(name -> List.of(name.toUpperCase(Locale.ROOT)))
                        .orElse(PASSWORD_MECHANISMS),
                options.take("ehlo", "helo", "name", "local_domain")
                        .map(SmtpRelay::greeting)
                        .orElse(null));
        refuseOtherLogins(options);
        if (server.user().isEmpty() && !server.password().isEmpty()) {
            options.noEffect("a password without a user");
        }
        if (!server.path().isEmpty()) {
            options.noEffect("a path");
        }
        options.finish();
        return relay;
    }

    public boolean hasLogin() {
        return !server.user().isEmpty();
    }

    private static Tls tls(ServerUrl server, UrlOptions options, String mode, boolean namesRoot) {
        Optional<Boolean> startTls = options.takeFlag("starttls", List.of("required"));
        Map<String, Boolean> switches = flags(options, "ssl", "tls", "secure");
        Map<String, Boolean> refusals = flags(options, "ignore_tls", "disable_starttls");
        boolean implicit = isImplicit(server, switches, mode);
        boolean demanded = requiresTls(options)
                || switches.containsValue(true)
                || namesRoot
                || startTls.orElse(false)
                || mode.matches("require|verify-.*");
        boolean refused = !implicit && (refusals.containsValue(true) || !startTls.orElse(true));
        if (refused || mode.equals("disable")) {
            if (demanded || implicit) {
                throw new InvalidValue("must not both ask for TLS and switch it off");
            }
            return Tls.NONE;
        }
        Tls tls = implicit ? Tls.IMPLICIT : demanded ? Tls.STARTTLS : byDefault(server, mode.equals("prefer"));
        if (tls != Tls.NONE) {
            warnThatTlsStaysOn(options, switches, refusals, implicit);
        }
        return tls;
    }

    private static boolean isImplicit(ServerUrl server, Map<String, Boolean> switches, String mode) {
        return server.scheme().equals("smtps")
                || (server.port() == IMPLICIT_TLS_PORT && !switches.containsValue(false) && !mode.equals("disable"));
    }

    private static void warnThatTlsStaysOn(
            UrlOptions options, Map<String, Boolean> switches, Map<String, Boolean> refusals, boolean implicit) {
        switches.forEach((name, on) -> {
            // Nodemailer's secure=false means STARTTLS.
            if (!on && (implicit || !name.equals("secure"))) {
                options.warn("has " + name + "=false, but "
                        + (implicit
                                ? "smtps always uses TLS"
                                : "STARTTLS is still used unless you set sslmode=disable"));
            }
        });
        refusals.forEach((name, set) -> {
            if (set) {
                options.noEffect(name + " beside TLS from the start");
            }
        });
    }

    private static Tls byDefault(ServerUrl server, boolean preferred) {
        if (Urls.isLoopback(server.host())) {
            return preferred ? Tls.STARTTLS_IF_OFFERED : Tls.NONE;
        }
        // A password must not cross a network in the clear because someone stripped the STARTTLS offer.
        return server.user().isEmpty() ? Tls.STARTTLS_IF_OFFERED : Tls.STARTTLS;
    }

    /** In the words of other mailers, whose URLs people bring along. */
    private static boolean requiresTls(UrlOptions options) {
        options.accept("tls.rejectUnauthorized", "true");
        options.accept("verify_peer", "true", "1");
        options.accept("skip_ssl_verify", "false");
        return options.takeFlag("require_tls").orElse(false);
    }

    /** Those of these flags that the URL has. */
    private static Map<String, Boolean> flags(UrlOptions options, String... names) {
        Map<String, Boolean> flags = new LinkedHashMap<>();
        for (String name : names) {
            options.takeFlag(name).ifPresent(value -> flags.put(name, value));
        }
        return flags;
    }

    private static void refuseOtherLogins(UrlOptions options) {
        if (options.take("user", "username", "pass", "password").isPresent()) {
            throw new InvalidValue("must have its login before the host, as in smtp://user:password@host");
        }
    }

    private static String greeting(String name) {
        if (!name.matches("[A-Za-z0-9._-]{1,253}|\\[[A-Za-z0-9.:]{1,50}]")) {
            throw new InvalidValue("must have a host name as its ehlo");
        }
        return name;
    }
}
