package dev.latchkey.service.account;

import dev.latchkey.model.account.Credential;
import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.CredentialId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.Name;
import dev.latchkey.provider.database.AppRepository;
import dev.latchkey.provider.database.ClientRepository;
import dev.latchkey.provider.database.CredentialRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.client.ClientChecks;
import dev.latchkey.service.client.ClientRegistry;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.session.Impersonations;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An Account's credentials for the management API. */
@Singleton
public class Credentials {
    private final CredentialRepository credentials;
    private final ClientRegistry clients;
    private final AppRepository apps;
    private final EventLog events;
    private final Transactions transactions;
    private final ClientChecks checks;
    private final ClientRepository clientRows;
    private final Impersonations impersonations;

    Credentials(
            CredentialRepository credentials,
            ClientRegistry clients,
            AppRepository apps,
            EventLog events,
            Transactions transactions,
            ClientChecks checks,
            ClientRepository clientRows,
            Impersonations impersonations) {
        this.clientRows = clientRows;
        this.checks = checks;
        this.credentials = credentials;
        this.clients = clients;
        this.apps = apps;
        this.events = events;
        this.transactions = transactions;
        this.impersonations = impersonations;
    }

    public record WithSecret(Credential credential, Secret secret) {}

    public WithSecret create(
            AccountId account,
            Name name,
            List<String> scopeNames,
            @Nullable List<AppId> appIds,
            Credential.Keys keys,
            Caller caller) {
        if (!ManagementScope.ALL.names().containsAll(scopeNames)) {
            throw Refusal.invalid("scopes", "must each be one of " + String.join(", ", ManagementScope.ALL.names()));
        }
        if (appIds != null && !Set.copyOf(apps.idsOf(account)).containsAll(appIds)) {
            throw Refusal.invalid("app_ids", "must each be the id of one of your Apps");
        }
        Scopes scopes = new Scopes(String.join(" ", scopeNames));
        ClientSettings settings = ClientSettings.machine(name, scopes);
        return transactions.get(() -> {
            ClientRegistry.WithSecret made =
                    clients.create(AppId.PLATFORM, keys.isEmpty() ? settings : withKeys(settings, keys));
            Credential credential = new Credential(
                    CredentialId.random(),
                    account,
                    made.client().id(),
                    name,
                    scopes,
                    appIds,
                    keys,
                    made.client().createdAt());
            credentials.attach(credential);
            events.record(account, EventType.CREDENTIAL_CREATED, EventData.target(credential.id()), caller);
            return new WithSecret(credential, made.secret());
        });
    }

    public Page<Credential> list(AccountId account, PageRequest page) {
        return credentials.page(account, page);
    }

    public Credential get(AccountId account, CredentialId id) {
        return credentials.find(account, id).orElseThrow(() -> Refusal.notFound("credential"));
    }

    public WithSecret rotate(AccountId account, CredentialId id, Duration overlap, Caller caller) {
        return transactions.get(() -> {
            Credential credential = get(account, id);
            events.record(account, EventType.CREDENTIAL_ROTATED, EventData.target(id), caller);
            return new WithSecret(
                    credential,
                    clients.rotateSecret(AppId.PLATFORM, credential.clientId(), overlap)
                            .secret());
        });
    }

    /** A secret that they had stops working. */
    public Credential setKeys(AccountId account, CredentialId id, Credential.Keys keys, Caller caller) {
        return transactions.get(() -> {
            Client client = clientRows
                    .lock(AppId.PLATFORM, get(account, id).clientId())
                    .orElseThrow(() -> Refusal.notFound("credential"));
            clients.update(client, withKeys(client.settings(), keys));
            events.record(account, EventType.CREDENTIAL_ROTATED, EventData.target(id), caller);
            return get(account, id);
        });
    }

    /** Their tokens, impersonations, open invitations and registration tokens end with them. */
    public void delete(AccountId account, CredentialId id, Caller caller) {
        transactions.run(() -> {
            clients.delete(AppId.PLATFORM, get(account, id).clientId());
            impersonations.endAllBy(id);
            events.record(account, EventType.CREDENTIAL_DELETED, EventData.target(id), caller);
        });
    }

    private ClientSettings withKeys(ClientSettings settings, Credential.Keys keys) {
        return checks.check(settings.withKeys(keys.jwks(), keys.jwksUri()));
    }
}
