package dev.latchkey.config;

import dev.latchkey.model.text.WireName;
import java.util.Locale;

/** The modes of libpq's sslmode, from the weakest to the strongest. */
public enum SslMode implements WireName {
    DISABLE,
    ALLOW,
    PREFER,
    REQUIRE,
    VERIFY_CA,
    VERIFY_FULL;

    public boolean isAtLeast(SslMode other) {
        return compareTo(other) >= 0;
    }

    SslMode raisedTo(SslMode floor) {
        return isAtLeast(floor) ? this : floor;
    }

    @Override
    public String wireName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
