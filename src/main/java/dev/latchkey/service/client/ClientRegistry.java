package dev.latchkey.service.client;

import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.provider.database.ClientRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.cleanup.Cleanups;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Creates and deletes clients and rotates their secrets. */
@Singleton
public class ClientRegistry {
    private static final String SECRET_PREFIX = "lks_";
    private static final int MAX_OLD_SECRETS = 4;

    private final ClientRepository clients;
    private final ClientDirectory directory;
    private final Transactions transactions;
    private final Clock clock;
    private final Cleanups cleanups;

    ClientRegistry(
            ClientRepository clients,
            ClientDirectory directory,
            Transactions transactions,
            Clock clock,
            Cleanups cleanups) {
        this.cleanups = cleanups;
        this.clients = clients;
        this.directory = directory;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** The only moment at which the secret is known. That of a client which uses none is neither stored nor shown. */
    public record WithSecret(Client client, Secret secret) {}

    public WithSecret create(AppId app, ClientSettings settings) {
        return create(app, ClientId.random(), settings, Client.Source.TENANT);
    }

    WithSecret create(AppId app, ClientId id, ClientSettings settings, Client.Source source) {
        Secret secret = Secret.generate(SECRET_PREFIX);
        Client client = new Client(
                id,
                app,
                settings,
                settings.usesSecret() ? List.of(new Client.StoredSecret(secret.digest(), null)) : List.of(),
                source,
                clock.instant());
        clients.insert(client);
        return new WithSecret(client, secret);
    }

    /** No earlier secret works for longer than the overlap. */
    public WithSecret rotateSecret(AppId app, ClientId id, Duration overlap) {
        return transactions.get(() -> {
            Client client = clients.lock(app, id).orElseThrow(() -> Refusal.notFound("client"));
            if (!client.settings().usesSecret()) {
                throw Refusal.of(
                        Problem.VALIDATION_FAILED,
                        "A public client, or one that signs with its own key, has no secret.");
            }
            Instant now = clock.instant();
            Instant end = now.plus(overlap);
            Secret secret = Secret.generate(SECRET_PREFIX);
            Stream<Client.StoredSecret> overlapping = client.secrets().stream()
                    .map(old -> old.isLiveAt(end) ? new Client.StoredSecret(old.digest(), end) : old)
                    .filter(old -> old.isLiveAt(now))
                    .limit(MAX_OLD_SECRETS);
            List<Client.StoredSecret> secrets = Stream.concat(
                            Stream.of(new Client.StoredSecret(secret.digest(), null)), overlapping)
                    .toList();
            Client rotated = new Client(id, app, client.settings(), secrets, client.source(), client.createdAt());
            clients.update(rotated);
            directory.invalidate(app, id);
            return new WithSecret(rotated, secret);
        });
    }

    /** Call it in the transaction that has locked the client. */
    public Client update(Client client, ClientSettings settings) {
        // Its refresh tokens were issued on the understanding that it authenticates.
        if (settings.isPublic() != client.settings().isPublic()) {
            throw Refusal.invalid(
                    "token_endpoint_auth_method", "cannot change to or from none; create another client instead");
        }
        Client changed = client.with(settings);
        clients.update(changed);
        directory.invalidate(client.appId(), client.id());
        return changed;
    }

    public void delete(AppId app, ClientId id) {
        transactions.run(() -> {
            if (!clients.deleteIfUnused(app, id)) {
                if (!clients.markDeleted(app, id, clock.instant())) {
                    throw Refusal.notFound("client");
                }
                cleanups.add(app, CleanupKind.CLIENT, id);
            }
            directory.invalidate(app, id);
        });
    }
}
