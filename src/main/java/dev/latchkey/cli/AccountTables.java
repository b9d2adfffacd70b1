package dev.latchkey.cli;

import dev.latchkey.model.account.AccountSummary;
import dev.latchkey.model.account.QuotaUse;
import dev.latchkey.model.app.App;
import dev.latchkey.model.id.AccountId;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** What `./latchkey account` prints. A tenant's own text comes last on its line, and cannot steer the terminal. */
final class AccountTables {
    private static final String ROW =
            "%-" + AccountId.random().value().length() + "s  %-9s  %-10s  %6s  %14s  %-32s  %s";

    static final String HEADING = line(ROW, "ID", "STATUS", "CREATED", "APPS", "STRANGER_MAILS", "OWNER", "NAME");

    private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");

    private AccountTables() {}

    static String row(AccountSummary account) {
        return line(
                ROW,
                account.id().value(),
                account.suspendedAt() == null ? "active" : "suspended",
                account.createdAt().atOffset(ZoneOffset.UTC).toLocalDate(),
                account.apps(),
                account.mailToStrangers(),
                safe(account.ownerEmail().value()),
                safe(account.name().value()));
    }

    static String details(AccountSummary account, List<QuotaUse> usage, List<App> apps) {
        Instant suspended = account.suspendedAt();
        List<String> lines = new ArrayList<>(List.of(
                "Id       " + account.id().value(),
                "Name     " + safe(account.name().value()),
                "Owner    " + safe(account.ownerEmail().value()),
                "Created  " + time(account.createdAt()),
                "Status   " + (suspended == null ? "active" : "suspended since " + time(suspended)),
                "",
                quotas(usage)));
        if (!apps.isEmpty()) {
            String format = "%-" + apps.get(0).id().value().length() + "s  %-20s  %s";
            lines.addAll(List.of("", line(format, "APP", "CREATED", "NAME")));
            apps.forEach(app -> lines.add(line(format, app.id().value(), time(app.createdAt()), safe(app.name()))));
        }
        if (account.apps() > apps.size()) {
            lines.add("and " + (account.apps() - apps.size()) + " older Apps");
        }
        return String.join("\n", lines);
    }

    static String quotas(List<QuotaUse> usage) {
        String format = "%-18s  %10s  %10s  %s";
        List<String> lines = new ArrayList<>(List.of(line(format, "QUOTA", "USED", "LIMIT", "SET FOR")));
        for (QuotaUse use : usage) {
            Long used = use.used();
            lines.add(line(
                    format,
                    use.quota().wireName(),
                    used == null ? "-" : use.quota().amount(used),
                    use.limit().isUnlimited()
                            ? use.limit().text()
                            : use.quota().amount(use.limit().most()),
                    use.isDefault() ? "all, by default" : "this Account"));
        }
        return String.join("\n", lines);
    }

    static String safe(String text) {
        return UNSAFE.matcher(text).replaceAll("?");
    }

    private static String time(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    private static String line(String format, Object... cells) {
        return String.format(Locale.ROOT, format, cells);
    }
}
