package dev.latchkey.service.account;

import dev.latchkey.model.account.Manager;
import dev.latchkey.model.account.SensitiveAction;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.text.Times;
import dev.latchkey.model.text.UserAgents;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.mail.Mailer;
import dev.latchkey.service.session.KeptSession;
import dev.latchkey.service.user.RecentSignIn;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an owner's stolen session from becoming lasting access: a {@link SensitiveAction} needs a recent sign-in, and the owner
 * is told of it. Credentials never sign in, and are held to their scopes alone.
 */
@Singleton
public class SudoMode {
    private final AccountRepository accounts;
    private final RecentSignIn recentSignIn;
    private final Mailer mailer;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final RateLimits limits;
    private final KeptSession kept;

    SudoMode(
            AccountRepository accounts,
            RecentSignIn recentSignIn,
            Mailer mailer,
            EventLog events,
            Transactions transactions,
            Clock clock,
            RateLimits limits,
            KeptSession kept) {
        this.accounts = accounts;
        this.recentSignIn = recentSignIn;
        this.mailer = mailer;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
        this.limits = limits;
        this.kept = kept;
    }

    /**
     * Who asks.
     *
     * @param currentPassword the owner's, which counts as signing in just now
     */
    public record Request(
            Manager manager, Caller caller, @Nullable Password currentPassword) {}

    /**
     * The work commits together with the notice, so nothing slow belongs in it.
     *
     * @param subject the name of the App or the credentials
     */
    public <T> T run(Request request, SensitiveAction action, String subject, Supplier<T> work) {
        return prepareAndRun(request, action, subject, () -> work);
    }

    /** For work with a slow first part, which runs outside the transaction and returns the rest. */
    public <T> T prepareAndRun(Request request, SensitiveAction action, String subject, Supplier<Supplier<T>> prepare) {
        SignedIn owner = request.manager().owner();
        if (owner == null || action == SensitiveAction.NONE) {
            return prepare.get().get();
        }
        require(request);
        Supplier<T> work = prepare.get();
        // A script that registers hundreds of clients must not bury the owner's other notices for hours.
        AccountId account = request.manager().accountId();
        boolean tells = limits.hasRoom(Limit.NOTICES_PER_RECIPIENT, account, action::wireName);
        T result = kept.whileHeld(owner, () -> {
            T made = work.get();
            if (tells) {
                tell(owner, action, subject, request.caller());
            }
            return made;
        });
        if (tells) {
            limits.count(Limit.NOTICES_PER_RECIPIENT, account, action::wireName);
        }
        return result;
    }

    /** The dashboard always asks. An owner's token is let off only where the Account says so. */
    public void require(Request request) {
        SignedIn owner = request.manager().requireOwner();
        if (request.currentPassword() != null) {
            recentSignIn.require(owner, request.currentPassword(), request.caller());
        } else if (!recentSignIn.isRecent(owner)
                && (owner.cookie() != null || isOnForApi(request.manager().accountId()))) {
            throw Refusal.of(
                    Problem.RECENT_SIGN_IN_REQUIRED,
                    owner.cookie() != null
                            ? "Nothing was changed, since this needs a sign-in within the last 10 minutes."
                            : "This call needs a sign-in within the last 10 minutes, and a refresh is none. Sign in again, or use credentials where the route takes them.");
        }
    }

    public boolean isOnForApi(AccountId account) {
        return accounts.requiresRecentSignIn(account);
    }

    public void setForApi(Request request, boolean on) {
        AccountId account = request.manager().accountId();
        if (on == isOnForApi(account)) {
            return;
        }
        run(
                request,
                SensitiveAction.RECENT_SIGN_IN_OFF.when(!on),
                "",
                () -> transactions.get(() -> {
                    accounts.setRequireRecentSignIn(account, on);
                    events.record(account, EventType.ACCOUNT_UPDATED, EventData.target(account), request.caller());
                    return on;
                }));
    }

    private void tell(SignedIn owner, SensitiveAction action, String subject, Caller caller) {
        mailer.notify(
                owner.app(),
                owner.user(),
                MailKind.SECURITY_CHANGED,
                Texts.of(
                        "mail.sensitive",
                        Texts.of("mail.sensitive." + action.wireName(), subject),
                        UserAgents.describe(caller.userAgent()),
                        caller.address() == null ? "" : caller.address().value(),
                        Times.show(clock.instant())));
    }
}
