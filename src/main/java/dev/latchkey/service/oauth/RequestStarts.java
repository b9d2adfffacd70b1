package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyRings;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * Vouches for when a browser first brought an authorization request. The request travels in the pages' URLs, and a
 * start that could be forged would let an old sign-in pass for the fresh one that prompt=login asks for.
 */
@Singleton
public class RequestStarts {
    private static final String MICROS = "micros";

    private final KeyStorage keys;
    private final Clock clock;

    RequestStarts(KeyStorage keys, Clock clock) {
        this.keys = keys;
        this.clock = clock;
    }

    public Token mark(App app, Digest request, Instant startedAt) {
        return keys.of(app)
                .sign(
                        TokenType.OAUTH,
                        new Claims(request, startedAt, startedAt)
                                .with(MICROS, startedAt.get(ChronoField.MICRO_OF_SECOND)));
    }

    /** Without a mark that fits the request, it starts now. */
    public Instant startOf(App app, Digest request, @Nullable Token mark) {
        KeyRings rings = keys.of(app);
        Instant now = clock.instant().plusNanos(1000);
        try {
            VerifiedToken verified = mark == null ? null : rings.verifyAtAnyAge(mark, TokenType.OAUTH);
            return verified != null && verified.text("sub").equals(request.value())
                    ? verified.time("iat").plus(verified.integer(MICROS), ChronoUnit.MICROS)
                    : now;
        } catch (Refusal forged) {
            return now;
        }
    }
}
