package dev.latchkey.service.factor;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.factor.FactorAnswer;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.signin.Question;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.DeviceRepository;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.user.SecurityNotices;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Switches second factors on. Its callers make sure of a sign-in that is recent or under way. */
@Singleton
public class Enrollment {
    private static final int RECOVERY_CODES = 10;

    private final FactorRepository factors;
    private final Totp totp;
    private final Passkeys passkeys;
    private final FactorCheck check;
    private final UserStore store;
    private final SecurityNotices notices;
    private final Transactions transactions;
    private final DeviceRepository devices;

    Enrollment(
            FactorRepository factors,
            Totp totp,
            Passkeys passkeys,
            FactorCheck check,
            UserStore store,
            SecurityNotices notices,
            Transactions transactions,
            DeviceRepository devices) {
        this.factors = factors;
        this.totp = totp;
        this.passkeys = passkeys;
        this.check = check;
        this.store = store;
        this.notices = notices;
        this.transactions = transactions;
        this.devices = devices;
    }

    /** Hands out what the method needs before it can be confirmed: a secret, a mailed code or a challenge. */
    public Question prepare(App app, User user, FactorMethod method, @Nullable AppOrigin page, Caller caller) {
        requireOffered(app, method);
        return switch (method) {
            case TOTP -> Question.NONE.with(totp.begin(app, user));
            case PASSKEY -> Question.NONE.withPasskey(passkeys.registrationOptions(app, user, page));
            default -> {
                check.mailCode(app, user, caller);
                yield Question.NONE;
            }
        };
    }

    /** Switches a factor on once the user has shown that it works. Returns new recovery codes, which replace any others. */
    public List<RecoveryCode> confirm(App app, User user, FactorAnswer answer, Caller caller) {
        requireOffered(app, answer.method());
        switch (answer.method()) {
            case TOTP -> {
                check.guess(user, answer, code -> totp.isPending(user, code));
                return transactions.get(() -> confirmTotp(app, user, answer.requireCode(), caller));
            }
            case PASSKEY -> passkeys.register(app, user, answer.requireCredential(), caller);
            default -> check.checkMailedCode(app, user, answer.requireCode(), caller);
        }
        return enable(app, user, answer.method(), caller);
    }

    /** For a factor that needs no proof: the verified address, or the passkeys that the user has. */
    List<RecoveryCode> enable(App app, User user, FactorMethod method, Caller caller) {
        requireOffered(app, method);
        return transactions.get(() -> {
            store.change(
                    app,
                    user.id(),
                    locked -> locked.with(locked.duties().without(Duties.RequiredAction.ENROLL_FACTOR)),
                    caller);
            // Also for a first factor: a device may be trusted for one that the App has stopped offering.
            devices.distrustAll(app.id(), user.id());
            if (method == FactorMethod.EMAIL) {
                factors.set(user, FactorRepository.Flag.BY_EMAIL, true);
                factors.set(user, FactorRepository.Flag.EMAIL_ON_HOLD, false);
            } else if (method == FactorMethod.PASSKEY) {
                factors.set(user, FactorRepository.Flag.BY_PASSKEY, true);
            }
            notices.report(app, user, EventType.FACTOR_ADDED, method::wireName, caller);
            return newRecoveryCodes(user);
        });
    }

    List<RecoveryCode> newRecoveryCodes(User user) {
        List<RecoveryCode> codes =
                Stream.generate(RecoveryCode::random).limit(RECOVERY_CODES).toList();
        factors.setRecoveryCodes(
                user,
                codes.stream()
                        .map(code -> RecoveryCode.digest(user.id(), new OneTimeCode(code.value())))
                        .toList());
        return codes;
    }

    /** It takes the place of the former authenticator app and recovery codes, so what was proven with those no longer counts. */
    private List<RecoveryCode> confirmTotp(App app, User user, OneTimeCode code, Caller caller) {
        store.change(
                app,
                user.id(),
                locked -> {
                    boolean hadFactor = !factors.of(locked)
                            .enrolled(app.settings().secondFactors())
                            .isEmpty();
                    if (!totp.confirm(locked, code)) {
                        throw Refusal.of(Problem.INVALID_CODE);
                    }
                    return hadFactor ? locked.withProofsVoided() : locked;
                },
                caller);
        return enable(app, user, FactorMethod.TOTP, caller);
    }

    private static void requireOffered(App app, FactorMethod method) {
        SignInMethods.require(method != FactorMethod.RECOVERY_CODE
                && method.isEnabledBy(app.settings().secondFactors()));
    }
}
