package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.signin.Applicant;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Progress;
import dev.latchkey.model.signin.Proof;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.user.Passwords;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Confirms an address by its mailed link.
 *
 * <p>A code is typed where the sign-up began, but a link can be clicked by someone who never signed up, and would then
 * switch on a stranger's password. So a click is enough only in the browser that asked for the mail, or
 * from its network address while nobody else has claimed the e-mail address. Otherwise the page asks for the password.
 */
@Singleton
public class LinkConfirmation {
    private final Challenges challenges;
    private final ChallengeRepository open;
    private final EmailVerification verification;
    private final UserStore store;
    private final Passwords passwords;
    private final RateLimits limits;
    private final Clock clock;
    private final SignInFlow flow;

    LinkConfirmation(
            Challenges challenges,
            ChallengeRepository open,
            EmailVerification verification,
            UserStore store,
            Passwords passwords,
            RateLimits limits,
            Clock clock,
            SignInFlow flow) {
        this.challenges = challenges;
        this.open = open;
        this.verification = verification;
        this.store = store;
        this.passwords = passwords;
        this.limits = limits;
        this.clock = clock;
        this.flow = flow;
    }

    public record Prompt(Email email, boolean needsPassword) {}

    public Prompt look(App app, Token link, Caller caller) {
        Challenge challenge = behind(app, link);
        return new Prompt(challenge.email(), needsPassword(challenge, caller));
    }

    public Proof confirm(App app, Token link, @Nullable Password password, Caller caller) {
        limits.takeSignInCall(app.id(), caller);
        Challenge challenge = behind(app, link);
        boolean byPassword = needsPassword(challenge, caller);
        if (byPassword) {
            if (password == null) {
                throw Refusal.invalid("password", "is required");
            }
            if (!passwords.isRight(
                    app, Identifier.of(challenge.email()), password, hashBehind(app, challenge), caller)) {
                throw Refusal.at(Problem.INVALID_CREDENTIALS, "password", "is not the one that goes with this link");
            }
        }
        User user = verification.accept(app, challenge, caller);
        // A click from the same network is not enough to sign in: whoever chose the password may be a neighbour, and
        // the owner of the address would go on to use an account that the neighbour can open.
        if (challenge.purpose() == Purpose.CHANGE_EMAIL || !(byPassword || caller.isOn(challenge.device()))) {
            return new Proof(user, null, null, false);
        }
        Progress progress = verification.progressOf(user, challenge);
        return flow.afterLink(app, challenge, user, byPassword ? progress.with(AuthMethod.PASSWORD) : progress, caller);
    }

    private Challenge behind(App app, Token link) {
        return challenges.behindLink(app, link, Purpose.SIGN_UP, Purpose.VERIFY_EMAIL, Purpose.CHANGE_EMAIL);
    }

    private boolean needsPassword(Challenge challenge, Caller caller) {
        if (caller.isOn(challenge.device())) {
            return false;
        }
        // With an identity from a provider there is no password to ask for, and only that browser knows whose it is.
        if (challenge.subject().applicant() != null
                && challenge.subject().applicant().identity() != null) {
            throw Refusal.of(Problem.ORIGIN_NOT_ALLOWED, Texts.of("error.other_browser"));
        }
        return !caller.isAt(challenge.requestedFrom())
                || Stream.of(Purpose.SIGN_UP, Purpose.VERIFY_EMAIL, Purpose.CHANGE_EMAIL)
                        .flatMap(purpose ->
                                open.findOpen(challenge.appId(), challenge.email(), purpose, clock.instant()).stream())
                        .anyMatch(other -> !other.subject().equals(challenge.subject()));
    }

    private @Nullable PasswordHash hashBehind(App app, Challenge challenge) {
        Applicant applicant = challenge.subject().applicant();
        return applicant != null
                ? applicant.passwordHash()
                : store.get(app, requireNonNull(challenge.subject().userId())).passwordHash();
    }
}
