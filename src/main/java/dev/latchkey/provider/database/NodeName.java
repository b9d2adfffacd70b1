package dev.latchkey.provider.database;

import static java.util.stream.Collectors.joining;

import dev.latchkey.config.Kek;
import dev.latchkey.config.Keks;
import java.util.stream.Stream;

/** The name under which a node connects to PostgreSQL. It says which KEKs the node has, for a rewrap to check. */
record NodeName(String value) {
    static final String PREFIX = "latchkey:";

    /** PostgreSQL cuts the name at 63 characters, which leaves room for nine KEKs. */
    private static final int ID_LENGTH = 5;

    static NodeName of(Keks keks) {
        return new NodeName(Stream.concat(keks.current().values().stream(), keks.old().stream())
                .map(NodeName::shortId)
                .distinct()
                .collect(joining(" ", PREFIX, "")));
    }

    boolean has(Kek kek) {
        return value.substring(PREFIX.length()).contains(shortId(kek));
    }

    private static String shortId(Kek kek) {
        return kek.id().substring(0, ID_LENGTH);
    }
}
