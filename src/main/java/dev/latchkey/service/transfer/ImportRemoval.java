package dev.latchkey.service.transfer;

import dev.latchkey.model.cleanup.CleanupKind;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.provider.database.ImportRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.cleanup.Cleanups;
import jakarta.inject.Singleton;

/** Deletes imports and what they keep, which can be a gigabyte and millions of rows. */
@Singleton
class ImportRemoval {
    private final ImportRepository imports;
    private final Cleanups cleanups;
    private final Transactions transactions;

    ImportRemoval(ImportRepository imports, Cleanups cleanups, Transactions transactions) {
        this.imports = imports;
        this.cleanups = cleanups;
        this.transactions = transactions;
    }

    void delete(Import job) {
        transactions.run(() -> {
            imports.detach(job);
            cleanups.add(job.appId(), CleanupKind.IMPORT, job.id());
        });
    }

    /** Call it in a transaction. */
    void deleteFile(Import job) {
        if (imports.deleteFile(job)) {
            cleanups.add(job.appId(), CleanupKind.IMPORT_FILE, job.id());
        }
    }

    /** Call it in a transaction. */
    void forgetRehearsal(Import job) {
        if (imports.forgetRehearsal(job)) {
            cleanups.add(job.appId(), CleanupKind.IMPORT_KEYS, job.id());
        }
    }
}
