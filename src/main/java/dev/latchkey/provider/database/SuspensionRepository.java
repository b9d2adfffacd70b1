package dev.latchkey.provider.database;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.turns.Owner;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Which Accounts the operator has suspended. */
@Singleton
public class SuspensionRepository {
    private final Sql sql;

    SuspensionRepository(Sql sql) {
        this.sql = sql;
    }

    public CompletableFuture<Optional<Boolean>> lookUp(AccountId account) {
        return sql.lookUpOne(
                Owner.of(account),
                row -> !row.isNull("suspended_at"),
                "SELECT suspended_at FROM accounts WHERE id = $1",
                account);
    }

    public CompletableFuture<Optional<AccountId>> lookUpAccountOf(ClientId credential) {
        return sql.lookUpOne(
                sql.ownerOf(AppId.PLATFORM),
                row -> row.value("account_id", AccountId::new),
                "SELECT account_id FROM clients WHERE app_id = $1 AND id = $2 AND account_id IS NOT NULL",
                AppId.PLATFORM,
                credential);
    }

    public boolean ownsSuspended(UserId owner) {
        return sql.one(row -> true, "SELECT 1 FROM accounts WHERE owner_id = $1 AND suspended_at IS NOT NULL", owner)
                .isPresent();
    }

    /** False if it is suspended already. */
    public boolean suspend(AccountId account, Instant now) {
        return sql.update("UPDATE accounts SET suspended_at = $2 WHERE id = $1 AND suspended_at IS NULL", account, now)
                == 1;
    }

    /** False if it is not suspended. */
    public boolean resume(AccountId account, Instant now) {
        return sql.update(
                        "UPDATE accounts SET suspended_at = NULL, resumed_at = $2 WHERE id = $1 AND suspended_at IS NOT NULL",
                        account,
                        now)
                == 1;
    }
}
