package dev.latchkey.model.net;

import static java.util.stream.Collectors.toUnmodifiableSet;

import java.util.List;
import java.util.Set;

/** The origins of the pages that an App's clients return to. */
public record ClientOrigins(Set<String> origins, boolean tooMany) {
    /** Beyond these, no list is kept and any origin passes. That is safe only for routes that use no cookies. */
    public static final int MAX = 1000;

    public static ClientOrigins of(List<RedirectUri> uris) {
        return uris.size() > MAX
                ? new ClientOrigins(Set.of(), true)
                : new ClientOrigins(
                        uris.stream().flatMap(uri -> uri.origin().stream()).collect(toUnmodifiableSet()), false);
    }

    public boolean mayInclude(String origin) {
        return tooMany || origins.contains(RedirectUri.withoutLoopbackPort(origin));
    }
}
