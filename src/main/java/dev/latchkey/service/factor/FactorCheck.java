package dev.latchkey.service.factor;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.factor.FactorAnswer;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.outbox.MailKind;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.signin.Challenge;
import dev.latchkey.model.signin.Purpose;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.ChallengeRepository;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.challenge.Challenges;
import dev.latchkey.service.limit.Counter;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.mail.Mailer;
import dev.latchkey.service.user.SecurityNotices;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.function.Predicate;

/** Checks a second factor. Each answer works once, and wrong ones are counted against the user. */
@Singleton
public class FactorCheck {
    private final FactorRepository factors;
    private final Totp totp;
    private final Passkeys passkeys;
    private final Challenges challenges;
    private final ChallengeRepository open;
    private final SecurityNotices notices;
    private final Mailer mailer;
    private final RateLimits limits;
    private final Transactions transactions;
    private final Clock clock;

    FactorCheck(
            FactorRepository factors,
            Totp totp,
            Passkeys passkeys,
            Challenges challenges,
            ChallengeRepository open,
            SecurityNotices notices,
            Mailer mailer,
            RateLimits limits,
            Transactions transactions,
            Clock clock) {
        this.factors = factors;
        this.totp = totp;
        this.passkeys = passkeys;
        this.challenges = challenges;
        this.open = open;
        this.notices = notices;
        this.mailer = mailer;
        this.limits = limits;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** The new code replaces any earlier one. */
    public void mailCode(App app, User user, Caller caller) {
        mailer.takeAllowance(app, user.email(), Purpose.SECOND_FACTOR, caller);
        transactions.run(() -> {
            open.deleteOfUser(app.id(), user.id(), List.of(Purpose.SECOND_FACTOR));
            challenges.send(
                    app,
                    Challenge.Subject.ofUser(Purpose.SECOND_FACTOR, user, user.email()),
                    MailKind.SECOND_FACTOR_CODE,
                    caller);
        });
    }

    /** Refuses a wrong answer. */
    public void check(App app, User user, FactorAnswer answer, Caller caller) {
        switch (answer.method()) {
            case TOTP -> guess(user, answer, code -> totp.spend(user, code));
            case RECOVERY_CODE -> guess(user, answer, code -> spendRecoveryCode(app, user, code, caller));
            case PASSKEY -> passkeys.verify(app, user.id(), answer.requireCredential());
            case EMAIL -> checkMailedCode(app, user, answer.requireCode(), caller);
        }
    }

    void guess(User user, FactorAnswer answer, Predicate<OneTimeCode> isRight) {
        OneTimeCode code = answer.requireCode();
        Counter target = Counter.of(Limit.WRONG_SECOND_FACTORS, user.id(), answer.method()::wireName);
        if (!limits.guess(List.of(target), () -> isRight.test(code))) {
            throw wrongCode();
        }
    }

    void checkMailedCode(App app, User user, OneTimeCode code, Caller caller) {
        Challenge challenge = open.findLatest(app.id(), user.id(), Purpose.SECOND_FACTOR, clock.instant())
                .orElseThrow(FactorCheck::wrongCode);
        challenges.checkCode(challenge, code, caller);
        challenges.spend(challenge);
    }

    private boolean spendRecoveryCode(App app, User user, OneTimeCode code, Caller caller) {
        return transactions.get(() -> {
            boolean spent = factors.spendRecoveryCode(user, RecoveryCode.digest(user.id(), code));
            if (spent) {
                notices.report(
                        app, user, EventType.FACTOR_RECOVERY_CODE_USED, FactorMethod.RECOVERY_CODE::wireName, caller);
            }
            return spent;
        });
    }

    private static Refusal wrongCode() {
        return Refusal.at(Problem.INVALID_CODE, "code", "is wrong, was used already or has expired");
    }
}
