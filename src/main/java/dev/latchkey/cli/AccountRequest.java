package dev.latchkey.cli;

import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.AccountSummary;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.user.Email;
import dev.latchkey.service.account.AccountModeration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The words after `./latchkey account`. They are checked before anything is started. */
sealed interface AccountRequest {
    String USAGE = """
            Usage: ./latchkey account list [EMAIL | APP_ID] [--suspended]
                   ./latchkey account show | suspend | resume ID
                   ./latchkey account delete ID [--yes]
                   ./latchkey account quota ID [NAME=VALUE...]
            A quota's value is a number, a size such as 8GiB for imports, unlimited or default.""";

    record Find(AccountSummary.Filter filter) implements AccountRequest {}

    record Show(AccountId id) implements AccountRequest {}

    record Suspend(AccountId id) implements AccountRequest {}

    record Resume(AccountId id) implements AccountRequest {}

    record Delete(AccountId id, boolean confirmed) implements AccountRequest {}

    record SetQuotas(AccountId id, List<AccountModeration.QuotaChange> changes) implements AccountRequest {}

    /** Throws {@link InvalidValue}, whose reason completes a sentence about the command. */
    static AccountRequest parse(List<String> words) {
        if (words.isEmpty()) {
            throw new InvalidValue("needs one of list, show, suspend, resume, delete and quota");
        }
        List<String> rest = new ArrayList<>(words.subList(1, words.size()));
        AccountRequest request = switch (words.get(0)) {
            case "list" -> new Find(takeFilter(rest));
            case "show" -> new Show(takeId(rest));
            case "suspend" -> new Suspend(takeId(rest));
            case "resume" -> new Resume(takeId(rest));
            case "delete" -> {
                boolean confirmed = rest.remove("--yes");
                yield new Delete(takeId(rest), confirmed);
            }
            case "quota" -> new SetQuotas(takeId(rest), takeChanges(rest));
            default -> throw new InvalidValue("has no subcommand '" + words.get(0) + "'");
        };
        if (!rest.isEmpty()) {
            throw new InvalidValue("does not take '" + rest.get(0) + "' here");
        }
        return request;
    }

    private static AccountId takeId(List<String> rest) {
        if (rest.isEmpty()) {
            throw new InvalidValue("needs an Account's id, which `./latchkey account list` shows");
        }
        String word = TypedText.trim(rest.remove(0));
        return InvalidValue.ifValid(() -> new AccountId(word))
                .orElseThrow(() -> new InvalidValue("needs an Account's id, not '" + word
                        + "'. `./latchkey account list` finds one by its owner's email or an App's id"));
    }

    private static AccountSummary.Filter takeFilter(List<String> rest) {
        boolean suspended = rest.remove("--suspended");
        if (rest.isEmpty()) {
            return new AccountSummary.Filter(null, null, null, suspended);
        }
        String word = TypedText.trim(rest.remove(0));
        // An abuse report has the App's id in a link.
        String app = word.replaceFirst("^https?://[^?#]*?/apps/(\\w+).*", "$1");
        return InvalidValue.ifValid(() -> new AccountSummary.Filter(null, null, new AppId(app), suspended))
                .or(() -> InvalidValue.ifValid(() -> new AccountSummary.Filter(null, new Email(word), null, suspended)))
                .or(() -> InvalidValue.ifValid(
                        () -> new AccountSummary.Filter(new AccountId(word), null, null, suspended)))
                .orElseThrow(() -> new InvalidValue(
                        "finds an Account by its owner's email, an App's id or a link to an App, not by '" + word
                                + "'"));
    }

    private static List<AccountModeration.QuotaChange> takeChanges(List<String> rest) {
        Map<AccountQuota, AccountModeration.QuotaChange> changes = new EnumMap<>(AccountQuota.class);
        while (!rest.isEmpty()) {
            String word = rest.remove(0);
            String[] parts = word.split("=", 2);
            AccountQuota quota = WireName.find(
                            AccountQuota.class, TypedText.fold(parts[0]).replace('-', '_'))
                    .filter(known -> parts.length == 2)
                    .orElseThrow(() -> new InvalidValue("needs NAME=VALUE with one of the names "
                            + WireName.choices(AccountQuota.values()) + ", not '" + word + "'"));
            QuotaLimit limit = parts[1].equalsIgnoreCase("default") ? null : QuotaLimit.parse(quota, parts[1]);
            if (changes.put(quota, new AccountModeration.QuotaChange(quota, limit)) != null) {
                throw new InvalidValue("names " + quota.wireName() + " twice");
            }
        }
        return List.copyOf(changes.values());
    }
}
