package dev.latchkey.service.app;

import dev.latchkey.model.app.App;
import dev.latchkey.model.cleanup.Cleanup;
import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.AppRepository;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.cleanup.CleanupHandler;
import dev.latchkey.service.cleanup.Cleanups;
import dev.latchkey.service.client.ClientDirectory;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** Deletes Apps, and Accounts with their Apps and credentials. They are gone at the commit, and their rows follow. */
@Singleton
public class AppRemoval implements CleanupHandler {
    private static final int BATCH = 100;

    private final AppRepository apps;
    private final AccountRepository accounts;
    private final AppDirectory directory;
    private final ClientDirectory clients;
    private final KeyStorage keys;
    private final Cleanups cleanups;
    private final Clock clock;

    AppRemoval(
            AppRepository apps,
            AccountRepository accounts,
            AppDirectory directory,
            ClientDirectory clients,
            KeyStorage keys,
            Cleanups cleanups,
            Clock clock) {
        this.apps = apps;
        this.accounts = accounts;
        this.directory = directory;
        this.clients = clients;
        this.keys = keys;
        this.cleanups = cleanups;
        this.clock = clock;
    }

    /** Call it in a transaction. */
    void delete(AccountId account, AppId id) {
        if (!apps.markDeleted(account, id, clock.instant())) {
            throw Refusal.notFound("App");
        }
        disable(List.of(id));
        cleanups.add(id, CleanupKind.APP, id);
    }

    /** Call it in the transaction that deletes a user of the platform App. */
    public void deleteAccountOf(UserId owner) {
        accounts.markDeleted(owner, clock.instant()).ifPresent(account -> {
            accounts.disableCredentials(account);
            clients.invalidateAll(AppId.PLATFORM);
            if (deleteSomeApps(account)) {
                directory.invalidateAll();
                cleanups.add(AppId.PLATFORM, CleanupKind.APPS, account);
            }
            cleanups.add(AppId.PLATFORM, CleanupKind.ACCOUNT, account);
        });
    }

    @Override
    public CleanupKind kind() {
        return CleanupKind.APPS;
    }

    @Override
    public boolean doSome(App platform, Cleanup cleanup) {
        return deleteSomeApps(new AccountId(cleanup.subject()));
    }

    private boolean deleteSomeApps(AccountId account) {
        List<AppId> marked = apps.markSomeDeleted(account, BATCH, clock.instant());
        disable(marked);
        return marked.size() == BATCH;
    }

    private void disable(List<AppId> ids) {
        apps.disable(ids);
        for (AppId id : ids) {
            directory.invalidate(id);
            keys.forget(id);
        }
    }
}
