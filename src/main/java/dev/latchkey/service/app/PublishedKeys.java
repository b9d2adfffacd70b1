package dev.latchkey.service.app;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.token.Jwks;
import dev.latchkey.provider.tokens.KeyRings;
import dev.latchkey.provider.tokens.KeyStorage;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;

@Singleton
public class PublishedKeys {
    private final AppDirectory apps;
    private final KeyStorage keys;

    PublishedKeys(AppDirectory apps, KeyStorage keys) {
        this.apps = apps;
        this.keys = keys;
    }

    public CompletableFuture<Jwks> of(AppId id) {
        return apps.load(id).thenCompose(app -> keys.load(id)).thenApply(KeyRings::jwks);
    }
}
