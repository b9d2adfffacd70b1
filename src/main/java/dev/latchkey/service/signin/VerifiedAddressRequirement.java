package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.signin.Step;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.mail.Mailer;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Nobody gets a session for an address that they have not proven. */
@Singleton
class VerifiedAddressRequirement implements Requirement {
    private final Challenges challenges;
    private final Attempts attempts;
    private final UserRepository users;
    private final Mailer mailer;
    private final Transactions transactions;

    VerifiedAddressRequirement(
            Challenges challenges, Attempts attempts, UserRepository users, Mailer mailer, Transactions transactions) {
        this.challenges = challenges;
        this.attempts = attempts;
        this.users = users;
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
                challenges.spend(replaced);
            }
            boolean registered = progress == null
                    && users.find(app.id(), Identifier.of(subject.email()))
                            .filter(user -> user.details().emailVerified())
                            .isPresent();
            Challenge challenge = challenges.send(
                    app, subject, registered ? MailKind.ALREADY_REGISTERED : MailKind.CONFIRM_EMAIL, caller);
            return attempts.park(app, step(), progress, challenge.id(), caller);
        });
    }
}
