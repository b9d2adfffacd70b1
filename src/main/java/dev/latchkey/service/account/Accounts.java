package dev.latchkey.service.account;

import dev.latchkey.model.account.Account;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.text.Name;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;

@Singleton
public class Accounts {
    private final AccountRepository accounts;
    private final EventLog events;
    private final Transactions transactions;

    Accounts(AccountRepository accounts, EventLog events, Transactions transactions) {
        this.accounts = accounts;
        this.events = events;
        this.transactions = transactions;
    }

    public Account get(AccountId id) {
        return accounts.find(id).orElseThrow(() -> Refusal.notFound("Account"));
    }

    public Account rename(AccountId id, Name name, Caller caller) {
        return transactions.get(() -> {
            Account renamed = accounts.rename(id, name).orElseThrow(() -> Refusal.notFound("Account"));
            events.record(id, EventType.ACCOUNT_UPDATED, EventData.target(id), caller);
            return renamed;
        });
    }
}
