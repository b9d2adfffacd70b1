package dev.latchkey.service.user;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.account.Account;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.ApiKeyRepository;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.IdentityRepository;
import dev.latchkey.provider.database.PasskeyRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.mail.Mailer;
import dev.latchkey.service.quota.Suspensions;
import dev.latchkey.service.session.Liveness;
import dev.latchkey.service.session.Sessions;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one way in which a user is written. What follows from a change (events, notices, ended sessions, voided links) is
 * worked out here from the user before and after, so no caller can forget a part.
 */
@Singleton
public class UserStore {
    private static final Set<Purpose> ALL_PURPOSES = EnumSet.allOf(Purpose.class);

    private final UserRepository users;
    private final AccountRepository accounts;
    private final ChallengeRepository challenges;
    private final Sessions sessions;
    private final Mailer mailer;
    private final EventLog events;
    private final Transactions transactions;
    private final Challenges proofs;
    private final Clock clock;
    private final Liveness liveness;
    private final IdentityRepository identities;
    private final PasskeyRepository passkeys;
    private final DerivedAccess derived;
    private final FactorRepository factors;
    private final ApiKeyRepository apiKeys;
    private final Suspensions suspensions;

    UserStore(
            UserRepository users,
            AccountRepository accounts,
            ChallengeRepository challenges,
            Sessions sessions,
            Mailer mailer,
            EventLog events,
            Transactions transactions,
            Challenges proofs,
            Clock clock,
            Liveness liveness,
            IdentityRepository identities,
            PasskeyRepository passkeys,
            DerivedAccess derived,
            FactorRepository factors,
            ApiKeyRepository apiKeys,
            Suspensions suspensions) {
        this.suspensions = suspensions;
        this.apiKeys = apiKeys;
        this.users = users;
        this.accounts = accounts;
        this.challenges = challenges;
        this.sessions = sessions;
        this.mailer = mailer;
        this.events = events;
        this.transactions = transactions;
        this.proofs = proofs;
        this.clock = clock;
        this.liveness = liveness;
        this.identities = identities;
        this.passkeys = passkeys;
        this.derived = derived;
        this.factors = factors;
    }

    public User get(App app, UserId id) {
        return users.find(app.id(), id).orElseThrow(() -> Refusal.notFound("user"));
    }

    /** Refuses an address or a username that is taken. */
    public User create(User user, Caller caller) {
        return transactions.get(() -> {
            users.insert(user);
            record(user, EventType.USER_CREATED, caller);
            if (user.details().emailVerified()) {
                afterAddressProven(user);
            }
            return user;
        });
    }

    public User change(App app, UserId id, UnaryOperator<User> change, Caller caller) {
        return change(app, id, change, null, caller);
    }

    /** A change of password ends every session but the one that is kept. */
    public User change(App app, UserId id, UnaryOperator<User> change, @Nullable SessionId keep, Caller caller) {
        return transactions.get(() -> {
            User before = users.lock(app.id(), id).orElseThrow(() -> Refusal.notFound("user"));
            User after = change.apply(before);
            write(app, before, after, caller);
            followPassword(app, before, after, keep, caller);
            followBan(before, after, caller);
            return after;
        });
    }

    /**
     * Writes what a former system has said of an imported user, whom this transaction has locked. The password that it has
     * vouched for is not new to them, so that sends no notice and ends no session.
     */
    public void completeImported(App app, User before, User after, Caller caller) {
        write(app, before, after, caller);
        followBan(before, after, caller);
    }

    /** Spends a challenge that a user asked for after signing in or giving their password. Its address becomes theirs. */
    public User acceptProof(App app, Challenge challenge, Caller caller) {
        UserId id = requireNonNull(challenge.subject().userId());
        if (challenge.subject().purpose() == Purpose.CHANGE_EMAIL) {
            suspensions.refuseIfSuspendedOwner(app.id(), id);
        }
        return change(
                app,
                id,
                user -> {
                    proofs.spend(challenge);
                    return user.with(
                            user.details().withEmail(challenge.email(), true), user.profile(), clock.instant());
                },
                caller.as(Actor.user(id)));
    }

    /**
     * Hands a user to whoever has just proven their address. If it had not been proven before, every way in that was
     * attached until now may be a stranger's, and goes. A second factor is still asked for, if need be as a recovery code.
     */
    public User claim(App app, UserId id, UnaryOperator<User> alsoChange, Caller caller) {
        return change(
                app,
                id,
                user -> {
                    if (user.details().emailVerified()) {
                        return alsoChange.apply(user);
                    }
                    identities.deleteAll(app.id(), id);
                    if (factors.of(user)
                            .enrolled(app.settings().secondFactors())
                            .contains(FactorMethod.PASSKEY)) {
                        factors.set(user, FactorRepository.Flag.BY_PASSKEY, true);
                    }
                    factors.set(user, FactorRepository.Flag.EMAIL_ON_HOLD, true);
                    passkeys.deleteAll(app.id(), id);
                    apiKeys.deleteAll(app.id(), id);
                    sessions.endAll(user, null, EndReason.ADDRESS_CLAIMED, caller);
                    Instant now = clock.instant();
                    return alsoChange.apply(user.with(user.details().withEmail(user.email(), true), user.profile(), now)
                            .withPassword(null, now));
                },
                caller.as(Actor.user(id)));
    }

    private void write(App app, User before, User after, Caller caller) {
        users.update(after);
        liveness.invalidate(after);
        if (after.credentialsVersion() != before.credentialsVersion()) {
            challenges.deleteOfUser(app.id(), after.id(), ALL_PURPOSES);
        }
        if (!after.details().equals(before.details()) || !after.profile().equals(before.profile())) {
            record(after, EventType.USER_UPDATED, caller);
        }
        derived.follow(before, after, caller);
        followAddress(app, before, after, caller);
    }

    private void followAddress(App app, User before, User after, Caller caller) {
        boolean moved = !after.email().equals(before.email());
        if (moved) {
            record(after, EventType.USER_EMAIL_CHANGED, caller);
            mailer.notify(app, before, MailKind.EMAIL_CHANGED, "");
        }
        if (after.details().emailVerified() && (moved || !before.details().emailVerified())) {
            record(after, EventType.USER_EMAIL_VERIFIED, caller);
            afterAddressProven(after);
        }
    }

    private void followPassword(App app, User before, User after, @Nullable SessionId keep, Caller caller) {
        if (!Objects.equals(before.passwordHash(), after.passwordHash())) {
            record(after, EventType.USER_PASSWORD_CHANGED, caller);
            mailer.notify(app, before, MailKind.PASSWORD_CHANGED, derived.survivingNewPassword(after));
            sessions.endAll(after, keep, EndReason.PASSWORD_CHANGED, caller);
        }
    }

    private void followBan(User before, User after, Caller caller) {
        boolean banned = after.details().banned();
        if (banned != before.details().banned()) {
            record(after, banned ? EventType.USER_BANNED : EventType.USER_UNBANNED, caller);
        }
        if (banned) {
            sessions.endAll(after, null, EndReason.USER_BANNED, caller);
        }
    }

    private void afterAddressProven(User user) {
        challenges.deleteOfAddress(user.appId(), user.email(), List.of(Purpose.SIGN_UP, Purpose.INVITATION));
        if (user.appId().isPlatform()) {
            String name = TypedText.printable(
                    user.profile().fullName().orElse(user.email().localPart()), Name.MAX_LENGTH);
            accounts.insertUnlessOwnerHasOne(
                    new Account(AccountId.random(), user.id(), new Name(name), user.updatedAt()));
        }
    }

    private void record(User user, EventType type, Caller caller) {
        events.record(user.appId(), type, EventData.of(user.id()), caller);
    }
}
