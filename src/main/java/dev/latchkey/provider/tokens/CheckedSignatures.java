package dev.latchkey.provider.tokens;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.model.token.TokenType;
import java.util.function.Supplier;

/**
 * Remembers the access tokens whose signature was right, since an API asks about the same token for each of its
 * requests. That never changes. Whether the key, the token and its session still hold is asked anew each time.
 */
final class CheckedSignatures {
    private static final int MAX_CHARACTERS = 10_000_000;

    private final Cache<Digest, Signed> known = Caffeine.newBuilder()
            .maximumWeight(MAX_CHARACTERS)
            .<Digest, Signed>weigher((token, signed) -> signed.payload().length() + 200)
            .executor(Runnable::run)
            .build();

    record Signed(KeyId kid, TokenType type, String payload) {}

    Signed of(Token token, Supplier<Signed> check) {
        Digest digest = Digest.of(token.value());
        Signed signed = known.getIfPresent(digest);
        if (signed == null) {
            signed = check.get();
            if (signed.type() == TokenType.ACCESS || signed.type() == TokenType.CREDENTIALS) {
                known.put(digest, signed);
            }
        }
        return signed;
    }
}
