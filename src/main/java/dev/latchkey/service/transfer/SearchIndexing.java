package dev.latchkey.service.transfer;

import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.database.BulkUserRepository;
import dev.latchkey.service.upkeep.Chore;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;

/**
 * Merges the search index's pending list, which all Apps share and every search reads whole. That is done here, by the imports
 * that fill it and once a minute, so that it never falls to a request.
 */
@Singleton
class SearchIndexing implements Chore {
    private static final int ROWS_AT_ONCE = 40_000;
    private static final int CHARACTERS_AT_ONCE = 10_000_000;

    private final BulkUserRepository users;
    private CompletableFuture<?> merging = CompletableFuture.completedFuture(null);
    private long rows;
    private long characters;

    SearchIndexing(BulkUserRepository users) {
        this.users = users;
    }

    /**
     * Merges on another connection, so the import need not stop for it. Returns what it must wait for first, if it has got a whole
     * merge ahead.
     */
    synchronized CompletableFuture<?> add(int moreRows, long moreCharacters) {
        CompletableFuture<?> earlier = CompletableFuture.completedFuture(null);
        rows += moreRows;
        characters += moreCharacters;
        if (rows >= ROWS_AT_ONCE || characters >= CHARACTERS_AT_ONCE) {
            earlier = merging.exceptionally(leftToTheNext -> null);
            rows = 0;
            characters = 0;
            Owner owner = Owner.current();
            merging = earlier.thenRunAsync(
                    () -> owner.run(users::settle), work -> new Thread(work, "import-index").start());
        }
        return earlier;
    }

    @Override
    public boolean doSome() {
        users.settle();
        return false;
    }
}
