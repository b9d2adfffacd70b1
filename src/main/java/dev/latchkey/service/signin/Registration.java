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
import dev.latchkey.service.app.SignUpPolicy;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.organization.MemberInvitations;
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
    private final MemberInvitations invitations;

    Registration(
            SignUpPolicy policy,
            Challenges challenges,
            UserRepository users,
            IdentityRepository identities,
            UserStore store,
            Transactions transactions,
            Clock clock,
            MemberInvitations invitations) {
        this.policy = policy;
        this.challenges = challenges;
        this.users = users;
        this.identities = identities;
        this.store = store;
        this.transactions = transactions;
        this.clock = clock;
        this.invitations = invitations;
    }

    /** Spends the challenge of a sign-up, or an invitation. */
    User register(App app, Challenge challenge, Applicant applicant, Caller caller) {
        return locked(app, challenge.email(), existing -> {
            Optional<MemberInvitations.Offer> accepted = invitations.behind(challenge);
            boolean bySignUpForm =
                    applicant.identity() == null && !challenge.purpose().isInvitation();
            Optional<MemberInvitations.Offer> admitting =
                    existing.isEmpty() || bySignUpForm ? admit(app, challenge.email()) : Optional.empty();
            challenges.spend(challenge);
            if (existing.filter(user -> user.details().emailVerified()).isPresent()) {
                // An invitation may have been forwarded, so it never opens an account whose owner is known.
                if (applicant.identity() == null || challenge.purpose().isInvitation()) {
                    throw Refusal.because(Problem.INVALID_TOKEN, "the address has a user");
                }
                // The identity is linked by the sign-in's last step, after any second factor.
                return existing.get();
            }
            User user = existing.map(found -> attach(
                            store.claim(app, found.id(), claimed -> adopt(claimed, applicant), caller), applicant))
                    .orElseGet(() -> insert(app, challenge.email(), applicant, caller));
            accepted.or(() -> admitting).ifPresent(offer -> invitations.joinAndActivate(app, user, offer, caller));
            return user;
        });
    }

    /** Runs in a transaction in which nobody else can create or change the user of this address. */
    <T> T locked(App app, Email email, Function<Optional<User>, T> work) {
        return transactions.get(() -> {
            users.lockAddress(app.id(), email);
            return work.apply(users.lock(app.id(), email));
        });
    }

    /** Refuses someone whom the App does not admit. Whoever gets in only by an organization's invitation joins it. */
    User create(App app, Email proven, Applicant applicant, Caller caller) {
        Optional<MemberInvitations.Offer> admitting = admit(app, proven);
        User user = insert(app, proven, applicant, caller);
        admitting.ifPresent(offer -> invitations.joinAndActivate(app, user, offer, caller));
        return user;
    }

    private Optional<MemberInvitations.Offer> admit(App app, Email email) {
        return policy.requireAdmission(app, email).map(invitation -> invitations.offer(app.id(), invitation));
    }

    private User insert(App app, Email proven, Applicant applicant, Caller caller) {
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
                : Progress.of(user, applicant.firstFactor()).with(AuthMethod.EMAIL);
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
