package dev.latchkey.model.signin;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A request to prove an address, which is answered once, with the code or the link that was mailed to it. */
public record Challenge(
        ChallengeId id,
        AppId appId,
        Subject subject,
        @Nullable IpAddress requestedFrom,
        @Nullable Device device,
        Instant createdAt,
        Instant expiresAt) {

    /** What is to be proven, for whom. */
    public record Subject(
            Purpose purpose,
            Email email,
            @Nullable UserId userId,
            @Nullable Applicant applicant) {
        public static Subject signUp(Email email, Applicant applicant) {
            return new Subject(Purpose.SIGN_UP, email, null, applicant);
        }

        public static Subject invitation(Email email) {
            return new Subject(Purpose.INVITATION, email, null, null);
        }

        public static Subject ofUser(Purpose purpose, User user, Email email) {
            return new Subject(purpose, email, user.id(), null);
        }
    }

    public Purpose purpose() {
        return subject.purpose();
    }

    public Email email() {
        return subject.email();
    }
}
