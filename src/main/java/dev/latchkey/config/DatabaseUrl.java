package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.WireName;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

public record DatabaseUrl(
        ServerUrl server, SslMode sslMode, @Nullable Certificates rootCert) {
    private static final String EXAMPLE = "postgres://user:password@host:5432/database";

    /** The modes of libpq's sslmode. */
    public enum SslMode implements WireName {
        DISABLE,
        ALLOW,
        PREFER,
        REQUIRE,
        VERIFY_CA,
        VERIFY_FULL;

        /** Whether the server's certificate is checked. */
        public boolean verifies() {
            return this == VERIFY_CA || this == VERIFY_FULL;
        }

        @Override
        public String wireName() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public static DatabaseUrl parse(String text) {
        return parse(text, Path::of);
    }

    static DatabaseUrl parse(String text, Function<String, Path> resolve) {
        ServerUrl server = ServerUrl.parse(text, EXAMPLE, Map.of("postgres", 5432, "postgresql", 5432));
        if (server.user().isEmpty() || server.path().isEmpty()) {
            throw new InvalidValue("must name a user and a database, as in " + EXAMPLE);
        }
        SslMode mode = WireName.find(SslMode.class, server.options().getOrDefault("sslmode", "prefer"))
                .orElseThrow(() ->
                        new InvalidValue("must have as its sslmode one of " + WireName.choices(SslMode.values())));
        // As in libpq, naming a root certificate has it checked.
        boolean namesRoot = server.options().containsKey("sslrootcert");
        return new DatabaseUrl(
                server,
                namesRoot && (mode == SslMode.PREFER || mode == SslMode.REQUIRE) ? SslMode.VERIFY_CA : mode,
                Certificates.rootOf(server, resolve));
    }
}
