package dev.latchkey.service.user;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignUpMode;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.mail.Mailer;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** Invitations to sign up, which are the only way into an invite-only App. */
@Singleton
public class Invitations {
    private final Challenges challenges;
    private final ChallengeRepository open;
    private final UserRepository users;
    private final Mailer mailer;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;

    Invitations(
            Challenges challenges,
            ChallengeRepository open,
            UserRepository users,
            Mailer mailer,
            EventLog events,
            Transactions transactions,
            Clock clock) {
        this.challenges = challenges;
        this.open = open;
        this.users = users;
        this.mailer = mailer;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** Inviting an address again replaces its earlier invitation. */
    public Challenge invite(App app, Email email, Caller caller) {
        if (app.settings().signUp() == SignUpMode.CLOSED) {
            throw Refusal.of(
                    Problem.SIGN_UP_CLOSED,
                    "Sign-up is closed, so nobody could accept. Set sign_up to invite_only first.");
        }
        if (users.find(app.id(), Identifier.of(email))
                .filter(user -> user.details().emailVerified())
                .isPresent()) {
            throw Refusal.at(Problem.EMAIL_TAKEN, "email", "belongs to a user already");
        }
        mailer.takeAllowance(app, email, Purpose.INVITATION, caller);
        return transactions.get(() -> {
            open.deleteOfAddress(app.id(), email, List.of(Purpose.INVITATION));
            Challenge invitation =
                    challenges.send(app, Challenge.Subject.invitation(email), MailKind.INVITATION, caller);
            events.record(app.id(), EventType.INVITATION_CREATED, EventData.target(invitation.id()), caller);
            return invitation;
        });
    }

    public Page<Challenge> list(App app, PageRequest page) {
        return open.page(app.id(), Purpose.INVITATION, clock.instant(), page);
    }

    public Challenge get(App app, ChallengeId id) {
        return challenges
                .find(app, id)
                .filter(challenge -> challenge.purpose() == Purpose.INVITATION)
                .orElseThrow(() -> Refusal.notFound("invitation"));
    }

    public void revoke(App app, ChallengeId id, Caller caller) {
        transactions.run(() -> {
            if (!open.delete(app.id(), get(app, id).id())) {
                throw Refusal.notFound("invitation");
            }
            events.record(app.id(), EventType.INVITATION_REVOKED, EventData.target(id), caller);
        });
    }
}
