package dev.latchkey.provider.encryption;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.token.KekPurpose;
import dev.latchkey.model.token.WrappedDataKey;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.DataKeyRepository;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Each App's data key, which encrypts its private keys, codes and outgoing messages, and each user's. */
@Singleton
public class DataKeys {
    private final Envelope envelope;
    private final DataKeyRepository repository;
    private final RowCache<DataKey> cache;

    DataKeys(Envelope envelope, DataKeyRepository repository, CacheInvalidation invalidation) {
        this.envelope = envelope;
        this.repository = repository;
        this.cache = new RowCache<>("data-keys", 5000, invalidation);
    }

    public DataKey createFor(AppId app) {
        WrappedDataKey key = envelope.create(app, null, KekPurpose.APPS);
        repository.insert(key);
        return envelope.unwrap(key);
    }

    public CompletableFuture<DataKey> load(AppId app) {
        return cache.get(app.value(), () -> repository.lookUp(app).thenApply(key -> key.map(envelope::unwrap)))
                .thenApply(key -> key.orElseThrow(() -> Refusal.notFound("App")));
    }

    /** Call it in the transaction that destroys the key. */
    public void forget(AppId app) {
        cache.invalidate(app.value());
    }

    public DataKey of(AppId app) {
        return Futures.await(load(app));
    }

    /** A user's own key, made when it is first needed. That of an Account's owner is under the accounts KEK. */
    public DataKey of(User user) {
        return envelope.unwrap(repository.find(user.appId(), user.id()).orElseGet(() -> {
            repository.insert(envelope.create(
                    user.appId(), user.id(), user.appId().isPlatform() ? KekPurpose.ACCOUNTS : KekPurpose.USERS));
            return repository.find(user.appId(), user.id()).orElseThrow();
        }));
    }

    /** The keys of many users of a tenant's App at once, made where need be. */
    public Map<UserId, DataKey> of(AppId app, List<UserId> users) {
        Map<UserId, WrappedDataKey> keys = repository.findAll(app, users).stream()
                .collect(Collectors.toMap(key -> requireNonNull(key.userId()), key -> key));
        List<WrappedDataKey> made = users.stream()
                .distinct()
                .filter(user -> !keys.containsKey(user))
                .map(user -> envelope.create(app, user, KekPurpose.USERS))
                .toList();
        repository.insertAll(app, made);
        return Stream.concat(keys.values().stream(), made.stream())
                .collect(Collectors.toMap(key -> requireNonNull(key.userId()), envelope::unwrap));
    }

    /** Returns those that do not unwrap, which stay as they are. */
    public List<WrappedDataKey> rewrap(List<WrappedDataKey> keys) {
        List<WrappedDataKey> moved = new ArrayList<>();
        List<WrappedDataKey> damaged = new ArrayList<>();
        for (WrappedDataKey key : keys) {
            try {
                moved.add(envelope.rewrap(key));
            } catch (IllegalStateException e) {
                damaged.add(key);
            }
        }
        repository.replace(moved);
        return damaged;
    }
}
