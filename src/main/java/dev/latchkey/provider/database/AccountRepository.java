package dev.latchkey.provider.database;

import dev.latchkey.model.account.Account;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.text.Name;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;

@Singleton
public class AccountRepository {
    private final Sql sql;

    AccountRepository(Sql sql) {
        this.sql = sql;
    }

    public void insertUnlessOwnerHasOne(Account account) {
        sql.update(
                "INSERT INTO accounts (id, owner_id, name, created_at) VALUES ($1, $2, $3, $4) ON CONFLICT (owner_id) DO NOTHING",
                account.id(),
                account.ownerId(),
                account.name(),
                account.createdAt());
    }

    public Optional<Account> find(AccountId id) {
        return sql.one(AccountRepository::account, "SELECT * FROM accounts WHERE id = $1 AND deleted_at IS NULL", id);
    }

    public Optional<Account> findByOwner(UserId owner) {
        return sql.one(AccountRepository::account, "SELECT * FROM accounts WHERE owner_id = $1", owner);
    }

    public boolean anyExists() {
        return sql.one(row -> true, "SELECT 1 FROM accounts WHERE deleted_at IS NULL LIMIT 1")
                .isPresent();
    }

    public Optional<Account> rename(AccountId id, Name name) {
        return sql.one(
                AccountRepository::account,
                "UPDATE accounts SET name = $2 WHERE id = $1 AND deleted_at IS NULL RETURNING *",
                id,
                name);
    }

    /** Parts the Account from its owner, whose row can then go without it. Empty if they have none. */
    public Optional<AccountId> markDeleted(UserId owner, Instant now) {
        return sql.one(
                row -> row.value("id", AccountId::new),
                "UPDATE accounts SET deleted_at = $2, owner_id = NULL, name = id WHERE owner_id = $1 RETURNING id",
                owner,
                now);
    }

    /** For the nodes of an older release, which do not know that the Account is deleted. */
    public void disableCredentials(AccountId id) {
        sql.update("UPDATE clients SET secrets = '[]', allowed_app_ids = '{}' WHERE account_id = $1", id);
    }

    public boolean requiresRecentSignIn(AccountId id) {
        return sql.one(
                        row -> row.flag("require_recent_sign_in"),
                        "SELECT require_recent_sign_in FROM accounts WHERE id = $1",
                        id)
                .orElse(true);
    }

    public void setRequireRecentSignIn(AccountId id, boolean required) {
        sql.update("UPDATE accounts SET require_recent_sign_in = $2 WHERE id = $1", id, required);
    }

    private static Account account(Columns row) {
        return new Account(
                row.value("id", AccountId::new),
                row.value("owner_id", UserId::new),
                row.value("name", Name::new),
                row.time("created_at"));
    }
}
