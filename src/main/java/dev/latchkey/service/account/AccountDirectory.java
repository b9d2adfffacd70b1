package dev.latchkey.service.account;

import dev.latchkey.model.account.AccountSummary;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.provider.database.AccountSummaries;
import dev.latchkey.provider.database.AppRepository;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** How the operator of the server finds Accounts. No tenant can reach it. */
@Singleton
public class AccountDirectory {
    private static final int BATCH = 1000;

    private final AccountSummaries summaries;
    private final AppRepository apps;
    private final Clock clock;

    AccountDirectory(AccountSummaries summaries, AppRepository apps, Clock clock) {
        this.summaries = summaries;
        this.apps = apps;
        this.clock = clock;
    }

    /** From oldest to newest, read a batch at a time as they are asked for. */
    public Stream<List<AccountSummary>> batches(AccountSummary.Filter filter) {
        Instant now = clock.instant();
        return Stream.iterate(
                summaries.list(filter, null, BATCH, now),
                batch -> !batch.isEmpty(),
                batch -> summaries.list(filter, batch.get(batch.size() - 1), BATCH, now));
    }

    public AccountSummary get(AccountId id) {
        return summaries.list(new AccountSummary.Filter(id, null, null, false), null, 1, clock.instant()).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.of(Problem.NOT_FOUND, "There is no Account " + id.value() + "."));
    }

    public List<App> newestApps(AccountId id, int limit) {
        return apps.page(id, null, new PageRequest(limit, null)).data();
    }
}
