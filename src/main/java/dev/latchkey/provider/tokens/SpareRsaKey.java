package dev.latchkey.provider.tokens;

import dev.latchkey.model.Futures;
import dev.latchkey.model.secret.SigningAlgorithm;
import java.security.KeyPair;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;

/** An RSA key takes a tenth of a second or more to make, so one is made ahead for whoever needs it next. */
final class SpareRsaKey {
    private final AtomicReference<CompletableFuture<KeyPair>> spare = new AtomicReference<>(begin());

    /** No key is handed out twice. */
    KeyPair take() {
        return Futures.await(spare.getAndSet(begin()));
    }

    private static CompletableFuture<KeyPair> begin() {
        return CompletableFuture.supplyAsync(() -> KeyMaker.generate(SigningAlgorithm.RS256));
    }
}
