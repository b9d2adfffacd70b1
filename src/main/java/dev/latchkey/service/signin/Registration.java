package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.provider.database.IdentityRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;

/** Turns a proven address into a user: a new one, or the unproven one who had it so far. */
@Singleton
class Registration {
    private final SignUpPolicy policy;
    private final Challenges challenges;
    private final UserRepository users;
    private final IdentityRepository identities;
    private final UserStore store;
    private final Transactions transactions;
    private final Clock clock;

    Registration(
            SignUpPolicy policy,
            Challenges challenges,
            UserRepository users,
            IdentityRepository identities,
            UserStore store,
            Transactions transactions,
            Clock clock) {
        this.policy = policy;
        this.challenges = challenges;
        this.users = users;
        this.identities = identities;
        this.store = store;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** Spends the challenge of a sign-up. */
    User register(App app, Challenge challenge, Applicant applicant, boolean invited, Caller caller) {
        return locked(app, challenge.email(), existing -> {
            if (existing.isEmpty() || applicant.identity() == null) {
                policy.requireAdmission(app, challenge.email(), invited);
            }
            challenges.spend(challenge);
            if (existing.filter(user -> user.details().emailVerified()).isPresent()) {
                if (applicant.identity() == null) {
                    throw Refusal.because(Problem.INVALID_TOKEN, "the address has a user");
                }
                // The identity is linked by the sign-in's last step, after any second factor.
                return existing.get();
            }
            return existing.map(user -> attach(
                            store.claim(app, user.id(), claimed -> adopt(claimed, applicant), caller), applicant))
                    .orElseGet(() -> create(app, challenge.email(), applicant, caller));
        });
    }

    /** Runs in a transaction in which nobody else can create or change the user of this address. */
    <T> T locked(App app, Email email, Function<Optional<User>, T> work) {
        return transactions.get(() -> {
            users.lockAddress(app.id(), email);
            return work.apply(users.lock(app.id(), email));
        });
    }

    User create(App app, Email proven, Applicant applicant, Caller caller) {
        UserDetails details = UserDetails.of(proven).withEmail(proven, true).withUsername(applicant.username());
        User user = User.create(app.id(), details, applicant.profile(), applicant.passwordHash(), clock.instant());
        return attach(store.create(user, caller.as(Actor.user(user.id()))), applicant);
    }

    /** What an applicant has shown who has just proven the address of this user. */
    Progress progressOf(User user, Applicant applicant) {
        ExternalIdentity identity = applicant.identity();
        boolean isToLink = identity != null
                && identities
                        .find(user.appId(), identity)
                        .filter(linked -> linked.userId().equals(user.id()))
                        .isEmpty();
        return isToLink
                ? Progress.linking(user, requireNonNull(identity)).with(AuthMethod.EMAIL)
                : Progress.of(user, applicant.methods());
    }

    private User attach(User user, Applicant applicant) {
        ExternalIdentity identity = applicant.identity();
        if (identity != null) {
            identities.insert(Identity.of(user, identity, clock.instant()));
        }
        return user;
    }

    private User adopt(User user, Applicant applicant) {
        Instant now = clock.instant();
        return user.with(
                        applicant.username() == null
                                ? user.details()
                                : user.details().withUsername(applicant.username()),
                        user.profile().equals(Profile.EMPTY) ? applicant.profile() : user.profile(),
                        now)
                .withOwnPassword(applicant.passwordHash(), now);
    }
}
