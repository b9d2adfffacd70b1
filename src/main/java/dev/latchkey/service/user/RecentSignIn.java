package dev.latchkey.service.user;

import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Keeps a stolen token or an unlocked device from being enough to take an account over. */
@Singleton
public class RecentSignIn {
    private static final Duration RECENT = Duration.ofMinutes(10);

    private final Passwords passwords;
    private final Clock clock;

    RecentSignIn(Passwords passwords, Clock clock) {
        this.passwords = passwords;
        this.clock = clock;
    }

    /** Giving the current password counts as signing in just now. */
    public void require(SignedIn holder, @Nullable Password currentPassword, Caller caller) {
        holder.requireInPerson();
        User user = holder.user();
        if (currentPassword != null) {
            if (!passwords.isRight(
                    holder.app(), Identifier.of(user.email()), currentPassword, user.passwordHash(), caller)) {
                throw Refusal.at(Problem.INVALID_CREDENTIALS, "current_password", "is wrong");
            }
        } else if (!isRecent(holder)) {
            throw Refusal.of(Problem.RECENT_SIGN_IN_REQUIRED);
        }
    }

    public boolean isRecent(SignedIn holder) {
        return clock.instant().isBefore(holder.session().authenticatedAt().plus(RECENT));
    }
}
