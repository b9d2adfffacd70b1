package dev.latchkey.cli;

import static java.util.stream.Collectors.joining;

import dev.latchkey.config.Environment;
import dev.latchkey.model.account.AccountSummary;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.service.account.AccountDirectory;
import dev.latchkey.service.account.AccountModeration;
import dev.latchkey.service.quota.Usage;
import jakarta.inject.Inject;
import java.io.Console;
import java.util.Iterator;
import java.util.List;

/** The operator's commands for tenants. */
public final class AccountCommand extends MaintenanceCommand {
    private static final int APPS_SHOWN = 50;

    @Inject
    AccountDirectory accounts;

    @Inject
    AccountModeration moderation;

    @Inject
    Usage usage;

    static void launch(Environment environment, List<String> words) {
        try {
            AccountRequest.parse(words);
        } catch (InvalidValue invalid) {
            System.err.println(
                    AccountTables.safe("./latchkey account " + invalid.reason()) + ".\n\n" + AccountRequest.USAGE);
            System.exit(2);
        }
        launch(environment, AccountCommand.class, words.toArray(String[]::new));
    }

    @Override
    String work(List<String> arguments) {
        AccountRequest request = AccountRequest.parse(arguments);
        if (request instanceof AccountRequest.Find find) {
            list(find.filter());
            return "";
        }
        if (request instanceof AccountRequest.Show show) {
            return AccountTables.details(
                    accounts.get(show.id()), usage.of(show.id()), accounts.newestApps(show.id(), APPS_SHOWN));
        }
        if (request instanceof AccountRequest.Suspend suspend) {
            String account = describe(accounts.get(suspend.id()));
            return moderation.suspend(suspend.id())
                    ? "Suspended " + account + ". Its Apps sign nobody in and its messages wait, until you resume it."
                    : account + " is suspended already.";
        }
        if (request instanceof AccountRequest.Resume resume) {
            String account = describe(accounts.get(resume.id()));
            return moderation.resume(resume.id()) ? "Resumed " + account + "." : account + " is not suspended.";
        }
        if (request instanceof AccountRequest.Delete delete) {
            return delete(accounts.get(delete.id()), delete.confirmed());
        }
        AccountRequest.SetQuotas quotas = (AccountRequest.SetQuotas) request;
        moderation.changeQuotas(accounts.get(quotas.id()).id(), quotas.changes());
        return AccountTables.quotas(usage.of(quotas.id()));
    }

    private void list(AccountSummary.Filter filter) {
        Iterator<List<AccountSummary>> batches = accounts.batches(filter).iterator();
        if (!batches.hasNext() && (filter.id() != null || filter.owner() != null || filter.app() != null)) {
            throw Refusal.of(Problem.NOT_FOUND, "No Account matches.");
        }
        System.out.println(AccountTables.HEADING);
        // The reader may have had enough, as `head` does.
        while (!System.out.checkError() && batches.hasNext()) {
            System.out.println(batches.next().stream().map(AccountTables::row).collect(joining("\n")));
        }
    }

    /** A script has no terminal, and is not asked. */
    private String delete(AccountSummary account, boolean confirmed) {
        Console terminal = Boolean.getBoolean("latchkey.terminal") ? System.console() : null;
        if (!confirmed && terminal != null) {
            String answer = terminal.readLine(
                    "Delete %s, its %s Apps and all their users for good? Type yes: ",
                    describe(account), Long.toString(account.apps()));
            if (answer == null || !answer.strip().equalsIgnoreCase("yes")) {
                throw Refusal.of(Problem.CONFLICT, "Nothing was deleted.");
            }
        }
        moderation.delete(account);
        return "Deleted " + describe(account) + ". A running server removes its data in the background.";
    }

    private static String describe(AccountSummary account) {
        return account.id().value() + " ("
                + AccountTables.safe(account.ownerEmail().value()) + ")";
    }
}
