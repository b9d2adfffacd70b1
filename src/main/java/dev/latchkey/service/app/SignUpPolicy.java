package dev.latchkey.service.app;

import dev.latchkey.config.Settings;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignUpMode;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.organization.OrganizationInvitation;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.user.Email;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.InvitationRepository;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;

/** Who may sign up for an App. A live invitation counts for its address, however that is proven. */
@Singleton
public class SignUpPolicy {
    private final Settings settings;
    private final ChallengeRepository challenges;
    private final InvitationRepository invitations;
    private final Clock clock;

    SignUpPolicy(Settings settings, ChallengeRepository challenges, InvitationRepository invitations, Clock clock) {
        this.settings = settings;
        this.challenges = challenges;
        this.invitations = invitations;
        this.clock = clock;
    }

    public SignUpMode modeOf(App app) {
        return app.id().isPlatform()
                ? settings.platformSignUp()
                : app.settings().signUp();
    }

    /**
     * Refuses someone who may not sign up. An invitation by the tenant is its own choice of a person, so it also sets
     * aside the allowed domains.
     *
     * @return the invitation to an organization without which they would have been refused
     */
    public Optional<OrganizationInvitation> requireAdmission(App app, Email email) {
        SignUpMode mode = modeOf(app);
        if (mode == SignUpMode.CLOSED) {
            throw Refusal.of(Problem.SIGN_UP_CLOSED);
        }
        if ((mode == SignUpMode.OPEN && app.settings().allows(email))
                || !challenges
                        .findOpen(app.id(), email, Purpose.INVITATION, clock.instant())
                        .isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(invitations.allTo(app.id(), email, clock.instant()).stream()
                .filter(invitation -> invitation.admitsTo(app.settings()))
                .findFirst()
                .orElseThrow(() -> mode == SignUpMode.INVITE_ONLY
                        ? Refusal.of(Problem.INVITATION_REQUIRED, Texts.of("error.not_invited", email.value()))
                        : Refusal.at(
                                Problem.EMAIL_DOMAIN_NOT_ALLOWED,
                                "email",
                                "is at a domain that this App does not take")));
    }

    /** Empty if they may sign up. */
    public Optional<Problem> objectionTo(App app, Email email) {
        try {
            requireAdmission(app, email);
            return Optional.empty();
        } catch (Refusal refusal) {
            if (refusal.problem().status() != 403) {
                throw refusal;
            }
            return Optional.of(refusal.problem());
        }
    }
}
