package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.FirstFactor;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.IdentityRepository;
import dev.latchkey.service.app.SignUpPolicy;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Decides which user someone is whom a provider has vouched for. */
@Singleton
public class SocialSignIn {
    private final IdentityRepository identities;
    private final Registration registration;
    private final VerifiedAddressRequirement verification;
    private final Attempts attempts;
    private final UserStore store;

    private final SignInFlow flow;
    private final SignUpPolicy policy;

    SocialSignIn(
            IdentityRepository identities,
            Registration registration,
            VerifiedAddressRequirement verification,
            Attempts attempts,
            UserStore store,
            SignInFlow flow,
            SignUpPolicy policy) {
        this.identities = identities;
        this.registration = registration;
        this.verification = verification;
        this.attempts = attempts;
        this.store = store;
        this.flow = flow;
        this.policy = policy;
    }

    /** By the provider's subject. An address links to a user once both sides have verified it, or our own code has. */
    public Outcome signIn(App app, SocialProfile described, Caller caller) {
        SocialProfile person = underAdmittedAddress(app, described);
        Applicant applicant = new Applicant(null, person.identity(), null, person.profile());
        Email email = person.identity().email();
        Optional<Progress> known = linkedTo(app, person.identity());
        if (known.isPresent()) {
            return flow.advance(app, known.get(), caller);
        }
        if (email == null) {
            return attempts.parkForAddress(app, applicant, caller);
        }
        if (!person.emailVerified()) {
            return verify(app, email, applicant, caller);
        }
        // What is left is a user whose address nobody has proven here. They exist, so they need no admission.
        return registration
                .locked(
                        app,
                        email,
                        existing -> linkedTo(app, person.identity())
                                .or(() -> byAddress(app, email, existing, applicant, caller)))
                .map(progress -> flow.advance(app, progress, caller))
                .orElseGet(() -> verification.ask(app, Challenge.Subject.signUp(email, applicant), null, null, caller));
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

    /** People are invited at their work address, which is seldom their main one at GitHub. */
    private SocialProfile underAdmittedAddress(App app, SocialProfile person) {
        return person.verifiedEmails().size() < 2
                ? person
                : person.verifiedEmails().stream()
                        .filter(email -> policy.objectionTo(app, email).isEmpty()
                                || registration.locked(app, email, Optional::isPresent))
                        .findFirst()
                        .map(person::at)
                        .orElse(person);
    }

    /** Admission waits for the proof: a user needs none, and a refusal now would tell that the address has no user. */
    private Outcome verify(App app, Email email, Applicant applicant, Caller caller) {
        return verification.ask(app, Challenge.Subject.signUp(email, applicant), null, null, caller);
    }

    private Optional<Progress> linkedTo(App app, ExternalIdentity identity) {
        return identities
                .find(app.id(), identity)
                .map(linked -> Progress.of(store.get(app, linked.userId()), FirstFactor.of(identity)));
    }

    private Optional<Progress> byAddress(
            App app, Email email, Optional<User> existing, Applicant applicant, Caller caller) {
        if (existing.isEmpty()) {
            return Optional.of(
                    Progress.of(registration.create(app, email, applicant, caller), applicant.firstFactor()));
        }
        return existing.filter(user -> user.details().emailVerified())
                .map(user -> Progress.linking(user, requireNonNull(applicant.identity())));
    }
}
