package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.account.Credential;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.CredentialId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.oauth.Client;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Credentials are those clients of the platform App that belong to an Account. */
@Singleton
public class CredentialRepository {
    private final Sql sql;

    CredentialRepository(Sql sql) {
        this.sql = sql;
    }

    /** Gives a client of the platform App to an Account. */
    public void attach(Credential credential) {
        sql.update(
                "UPDATE clients SET account_id = $3, credential_id = $4, allowed_app_ids = $5 WHERE app_id = $1 AND id = $2",
                AppId.PLATFORM,
                credential.clientId(),
                credential.accountId(),
                credential.id(),
                credential.appIds());
    }

    public Optional<Credential> find(AccountId account, CredentialId id) {
        return sql.one(
                CredentialRepository::credential,
                "SELECT * FROM clients WHERE account_id = $1 AND credential_id = $2",
                account,
                id);
    }

    public Optional<Credential> findByClient(ClientId client) {
        return sql.one(
                CredentialRepository::credential,
                "SELECT * FROM clients WHERE app_id = $1 AND id = $2 AND account_id IS NOT NULL AND "
                        + ClientRepository.EXISTS,
                AppId.PLATFORM,
                client);
    }

    public CompletableFuture<Optional<AccountId>> lookUpAccount(ClientId client) {
        return sql.lookUpOne(
                sql.ownerOf(AppId.PLATFORM),
                row -> row.value("account_id", AccountId::new),
                "SELECT account_id FROM clients WHERE app_id = $1 AND id = $2 AND account_id IS NOT NULL",
                AppId.PLATFORM,
                client);
    }

    public Page<Credential> page(AccountId account, PageRequest request) {
        return sql.page(CredentialRepository::credential, "clients", Where.inAccount(account), request);
    }

    private static Credential credential(Columns row) {
        Client client = ClientRepository.client(row);
        return new Credential(
                row.value("credential_id", CredentialId::new),
                row.value("account_id", AccountId::new),
                client.id(),
                requireNonNull(client.settings().clientName()),
                client.settings().scope(),
                row.isNull("allowed_app_ids") ? null : row.list("allowed_app_ids", AppId::new),
                new Credential.Keys(client.settings().jwks(), client.settings().jwksUri()),
                client.createdAt());
    }
}
