package dev.latchkey.service.limit;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.text.TextValue;
import java.util.Arrays;
import java.util.Optional;

/** One subject's count under a limit. The hot paths give a subject of ids as it is, and the rest use {@link #of}. */
public record Counter(Limit limit, String subject) {
    /** Hashed, so that Redis holds no e-mail addresses. */
    public static Counter of(Limit limit, TextValue... subject) {
        return new Counter(
                limit,
                Digest.of(Arrays.stream(subject).map(TextValue::value).collect(joining("\n")))
                        .value());
    }

    /** Empty for a backend that names no visitor: all its users would share its address. */
    public static Optional<Counter> ofVisitor(Limit limit, AppId app, Caller caller) {
        IpAddress address = caller.visitorAddress();
        return address == null ? Optional.empty() : Optional.of(of(limit, app, address::subscriber));
    }
}
