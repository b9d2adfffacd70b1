package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.app.SignUpPolicy;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.mail.Mailer;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Nobody gets a session for an address that they have not proven. */
@Singleton
class VerifiedAddressRequirement implements Requirement {
    private final Challenges challenges;
    private final Attempts attempts;
    private final UserRepository users;
    private final SignUpPolicy policy;
    private final Mailer mailer;
    private final Transactions transactions;

    VerifiedAddressRequirement(
            Challenges challenges,
            Attempts attempts,
            UserRepository users,
            SignUpPolicy policy,
            Mailer mailer,
            Transactions transactions) {
        this.challenges = challenges;
        this.attempts = attempts;
        this.users = users;
        this.policy = policy;
        this.mailer = mailer;
        this.transactions = transactions;
    }

    @Override
    public Step step() {
        return Step.NEEDS_EMAIL_VERIFICATION;
    }

    @Override
    public boolean isMet(App app, User user, Progress progress, Caller caller) {
        return user.details().emailVerified();
    }

    @Override
    public Outcome.Waiting begin(App app, User user, Progress progress, Caller caller) {
        return ask(app, Challenge.Subject.ofUser(Purpose.VERIFY_EMAIL, user, user.email()), progress, null, caller);
    }

    /** Mails a code and a link, which replace those of an earlier challenge if one is given. */
    Outcome.Waiting ask(
            App app,
            Challenge.Subject subject,
            @Nullable Progress progress,
            @Nullable Challenge replaced,
            Caller caller) {
        mailer.takeAllowance(app, subject.email(), subject.purpose(), caller);
        return transactions.get(() -> {
            // Locked, or a change of address could slip in and miss this challenge when it voids the user's others.
            if (progress != null
                    && users.lock(app.id(), progress.userId())
                            .filter(progress::isAbout)
                            .isEmpty()) {
                throw Attempts.over();
            }
            if (replaced != null) {
                challenges.withdraw(replaced);
            }
            Challenge challenge = progress == null
                    ? sendToApplicant(app, subject, caller)
                    : challenges.send(app, subject, MailKind.CONFIRM_EMAIL, caller);
            return attempts.park(app, step(), progress, challenge.id(), caller);
        });
    }

    /** Only the mail tells whether the address has a user. Someone from a provider may prove that they are that user. */
    private Challenge sendToApplicant(App app, Challenge.Subject subject, Caller caller) {
        Optional<User> user = users.find(app.id(), Identifier.of(subject.email()));
        boolean registered =
                user.filter(found -> found.details().emailVerified()).isPresent();
        ExternalIdentity identity = requireNonNull(subject.applicant()).identity();
        if (identity == null) {
            return challenges.send(
                    app, subject, registered ? MailKind.ALREADY_REGISTERED : MailKind.CONFIRM_EMAIL, caller);
        }
        if (registered) {
            return challenges.send(
                    app, subject, MailKind.LINK_PROVIDER, identity.provider().title(), caller);
        }
        boolean welcome = policy.objectionTo(app, subject.email()).isEmpty() || user.isPresent();
        return challenges.send(app, subject, welcome ? MailKind.CONFIRM_EMAIL : MailKind.NO_ACCOUNT, caller);
    }
}
