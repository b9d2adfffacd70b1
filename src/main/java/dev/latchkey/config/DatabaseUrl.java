package dev.latchkey.config;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.WireName;
import java.util.Locale;
import java.util.Map;

public record DatabaseUrl(ServerUrl server, SslMode sslMode) {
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
        ServerUrl server = ServerUrl.parse(text, EXAMPLE, Map.of("postgres", 5432, "postgresql", 5432));
        if (server.user().isEmpty() || server.path().isEmpty()) {
            throw new InvalidValue("must name a user and a database, as in " + EXAMPLE);
        }
        SslMode mode = WireName.find(SslMode.class, server.options().getOrDefault("sslmode", "prefer"))
                .orElseThrow(() ->
                        new InvalidValue("must have as its sslmode one of " + WireName.choices(SslMode.values())));
        return new DatabaseUrl(server, mode);
    }
}
