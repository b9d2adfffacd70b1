package dev.latchkey.provider.database;

import dev.latchkey.model.account.Account;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.text.Name;
import jakarta.inject.Singleton;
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
        return sql.one(AccountRepository::account, "SELECT * FROM accounts WHERE id = $1", id);
    }

    public Optional<Account> findByOwner(UserId owner) {
        return sql.one(AccountRepository::account, "SELECT * FROM accounts WHERE owner_id = $1", owner);
    }

    public boolean anyExists() {
        return sql.one(row -> true, "SELECT 1 FROM accounts LIMIT 1").isPresent();
    }

    public Optional<Account> rename(AccountId id, Name name) {
        return sql.one(AccountRepository::account, "UPDATE accounts SET name = $2 WHERE id = $1 RETURNING *", id, name);
    }

    private static Account account(Columns row) {
        return new Account(
                row.value("id", AccountId::new),
                row.value("owner_id", UserId::new),
                row.value("name", Name::new),
                row.time("created_at"));
    }
}
