package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.IdentityRepository;
import dev.latchkey.service.user.SecurityNotices;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;

/** Decides which user someone is whom a provider has vouched for. */
@Singleton
public class SocialSignIn {
    private final IdentityRepository identities;
    private final Registration registration;
    private final SignUpPolicy policy;
    private final VerifiedAddressRequirement verification;
    private final Attempts attempts;
    private final UserStore store;
    private final SecurityNotices notices;
    private final SignInFlow flow;
    private final Clock clock;

    SocialSignIn(
            IdentityRepository identities,
            Registration registration,
            SignUpPolicy policy,
            VerifiedAddressRequirement verification,
            Attempts attempts,
            UserStore store,
            SecurityNotices notices,
            SignInFlow flow,
            Clock clock) {
        this.identities = identities;
        this.registration = registration;
        this.policy = policy;
        this.verification = verification;
        this.attempts = attempts;
        this.store = store;
        this.notices = notices;
        this.flow = flow;
        this.clock = clock;
    }

    /** By the provider's subject. An address links to a user only if both sides have verified it. */
    public Outcome signIn(App app, SocialProfile person, Caller caller) {
        Applicant applicant = new Applicant(null, person.identity(), null, person.profile());
        Email email = person.identity().email();
        Optional<User> user = linkedTo(app, person.identity());
        if (user.isEmpty() && email != null && person.emailVerified()) {
            user = registration.locked(
                    app,
                    email,
                    existing -> linkedTo(app, person.identity())
                            .or(() -> byAddress(app, email, existing, applicant, caller)));
        }
        if (user.isPresent()) {
            return flow.advance(app, Progress.of(user.get(), AuthMethod.SOCIAL), caller);
        }
        return email == null ? attempts.parkForAddress(app, applicant, caller) : verify(app, email, applicant, caller);
    }

    /** Answers the step needs_email. */
    public Outcome giveAddress(App app, Token flowToken, Email email, Caller caller) {
        return verify(
                app,
                email,
                requireNonNull(attempts.resume(app, flowToken, Step.NEEDS_EMAIL, caller)
                        .applicant()),
                caller);
    }

    /** As at any sign-up, an address that has a user gets a mail that says so, and no code. */
    private Outcome verify(App app, Email email, Applicant applicant, Caller caller) {
        policy.requireAdmission(app, email, false);
        return verification.ask(app, Challenge.Subject.signUp(email, applicant), null, null, caller);
    }

    private Optional<User> linkedTo(App app, ExternalIdentity identity) {
        return identities.find(app.id(), identity).map(linked -> store.get(app, linked.userId()));
    }

    private Optional<User> byAddress(
            App app, Email email, Optional<User> existing, Applicant applicant, Caller caller) {
        if (existing.isEmpty()) {
            policy.requireAdmission(app, email, false);
            return Optional.of(registration.create(app, email, applicant, caller));
        }
        Optional<User> verified = existing.filter(user -> user.details().emailVerified());
        verified.ifPresent(user -> {
            Identity identity = Identity.of(user, requireNonNull(applicant.identity()), clock.instant());
            identities.insert(identity);
            notices.report(app, user, EventType.IDENTITY_LINKED, identity.id(), caller);
        });
        return verified;
    }
}
