package dev.latchkey.service.user;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.mail.Mailer;
import dev.latchkey.service.session.KeptSession;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Moves a user to a new address once they have proven it. Until then, the old one stays in force. */
@Singleton
public class EmailChange {
    private final UserStore store;
    private final UserRepository users;
    private final Challenges challenges;
    private final ChallengeRepository pending;
    private final RecentSignIn recentSignIn;
    private final Mailer mailer;
    private final RateLimits limits;
    private final Transactions transactions;
    private final Clock clock;
    private final KeptSession kept;

    EmailChange(
            UserStore store,
            UserRepository users,
            Challenges challenges,
            ChallengeRepository pending,
            RecentSignIn recentSignIn,
            Mailer mailer,
            RateLimits limits,
            Transactions transactions,
            Clock clock,
            KeptSession kept) {
        this.store = store;
        this.users = users;
        this.challenges = challenges;
        this.pending = pending;
        this.recentSignIn = recentSignIn;
        this.mailer = mailer;
        this.limits = limits;
        this.transactions = transactions;
        this.clock = clock;
        this.kept = kept;
    }

    /** The reply is the same if another user has the address; only its owner learns that, by mail. */
    public void request(SignedIn holder, Email email, @Nullable Password currentPassword, Caller caller) {
        App app = holder.app();
        limits.takeSignInCall(app.id(), caller);
        if (email.equals(holder.user().email())) {
            throw Refusal.invalid("email", "is your address already");
        }
        if (!app.settings().allows(email)) {
            throw Refusal.at(Problem.EMAIL_DOMAIN_NOT_ALLOWED, "email", "is at a domain that this App does not take");
        }
        recentSignIn.require(holder, currentPassword, caller);
        mailer.takeAllowance(app, email, Purpose.CHANGE_EMAIL, caller);
        transactions.run(() -> {
            kept.requireHeld(holder);
            User user = users.lock(app.id(), holder.user().id())
                    .filter(now -> now.credentialsVersion() == holder.user().credentialsVersion())
                    .orElseThrow(() -> Refusal.of(Problem.CONFLICT));
            pending.deleteOfUser(app.id(), user.id(), List.of(Purpose.CHANGE_EMAIL));
            boolean taken = users.find(app.id(), Identifier.of(email)).isPresent();
            Challenge challenge = challenges.send(
                    app,
                    Challenge.Subject.ofUser(Purpose.CHANGE_EMAIL, user, email),
                    taken ? MailKind.ALREADY_REGISTERED : MailKind.CONFIRM_NEW_EMAIL,
                    caller);
            // Ending a stolen session must also end what the thief set in motion.
            pending.tieTo(holder.session(), challenge.id());
        });
    }

    public User confirm(SignedIn holder, OneTimeCode code, Caller caller) {
        limits.takeSignInCall(holder.app().id(), caller);
        Challenge challenge = pending.findLatest(
                        holder.app().id(), holder.user().id(), Purpose.CHANGE_EMAIL, clock.instant())
                .orElseThrow(() -> Refusal.at(Problem.INVALID_CODE, "code", "is wrong or has expired"));
        challenges.checkCode(challenge, code, caller);
        return store.acceptProof(holder.app(), challenge, caller);
    }
}
