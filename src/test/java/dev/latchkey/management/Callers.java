package dev.latchkey.management;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.util.Files.linesOf;

import dev.latchkey.support.Route;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Who may call a management route, by a table that is kept apart from the code.
 *
 * @param alternatives the sets of scopes of which each opens it; none if it is the owner's alone
 */
record Callers(List<List<String>> alternatives) {
    static final String FILE = "src/test/resources/management/callers.txt";
    static final List<String> SCOPES = List.of(
            "apps:read",
            "apps:write",
            "users:read",
            "users:write",
            "users:export",
            "users:impersonate",
            "keys:read",
            "keys:write",
            "organizations:read",
            "organizations:write",
            "webhooks:read",
            "webhooks:write",
            "events:read",
            "events:write");

    private static final Map<String, Callers> TABLE = linesOf(new File(FILE), UTF_8).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .map(line -> line.strip().split(" +", 3))
            .collect(toMap(row -> row[0] + " " + row[1], row -> parse(row[2])));

    static Set<String> routes() {
        return TABLE.keySet();
    }

    static Callers of(Route route) {
        assertThat(TABLE.get(route.toString()))
                .as("the row of %s in %s", route, FILE)
                .isNotNull();
        return TABLE.get(route.toString());
    }

    /** Each way of holding all scopes but for one of every alternative. */
    List<List<String>> largestRefused() {
        List<List<String>> refused = List.of(SCOPES);
        for (List<String> needed : alternatives) {
            refused = refused.stream()
                    .flatMap(held -> needed.stream()
                            .map(lacking -> held.stream()
                                    .filter(scope -> !scope.equals(lacking))
                                    .toList()))
                    .toList();
        }
        return refused;
    }

    private static Callers parse(String text) {
        return new Callers(
                text.equals("owner")
                        ? List.of()
                        : Arrays.stream(text.split(" or "))
                                .map(together -> List.of(together.split(" and ")))
                                .toList());
    }
}
