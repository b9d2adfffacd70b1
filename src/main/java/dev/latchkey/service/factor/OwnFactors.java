package dev.latchkey.service.factor;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.factor.FactorAnswer;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.Factors;
import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.factor.TotpEnrollment;
import dev.latchkey.model.id.PasskeyId;
import dev.latchkey.model.net.AppOrigin;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.DeviceRepository;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.PasskeyRepository;
import dev.latchkey.service.session.KeptSession;
import dev.latchkey.service.user.RecentSignIn;
import dev.latchkey.service.user.SecurityNotices;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What signed-in users do to their own second factors and passkeys. Every change needs a recent sign-in. */
@Singleton
public class OwnFactors {
    private final FactorRepository factors;
    private final PasskeyRepository passkeyRows;
    private final DeviceRepository devices;
    private final Enrollment enrollment;
    private final Totp totp;
    private final Passkeys passkeys;
    private final WaysIn waysIn;
    private final RecentSignIn recentSignIn;
    private final SecurityNotices notices;
    private final Clock clock;
    private final KeptSession kept;

    OwnFactors(
            FactorRepository factors,
            PasskeyRepository passkeyRows,
            DeviceRepository devices,
            Enrollment enrollment,
            Totp totp,
            Passkeys passkeys,
            WaysIn waysIn,
            RecentSignIn recentSignIn,
            SecurityNotices notices,
            Clock clock,
            KeptSession kept) {
        this.factors = factors;
        this.passkeyRows = passkeyRows;
        this.devices = devices;
        this.enrollment = enrollment;
        this.totp = totp;
        this.passkeys = passkeys;
        this.waysIn = waysIn;
        this.recentSignIn = recentSignIn;
        this.notices = notices;
        this.clock = clock;
        this.kept = kept;
    }

    public record Overview(List<FactorMethod> methods, int recoveryCodesLeft, long trustedDevices) {}

    public Overview overview(App app, User user) {
        Factors state = factors.of(user);
        return new Overview(
                state.enrolled(app.settings().secondFactors()),
                state.recoveryCodesLeft(),
                devices.countTrusted(user, clock.instant()));
    }

    public TotpEnrollment beginTotp(SignedIn holder, @Nullable Password current, Caller caller) {
        recentSignIn.require(holder, current, caller);
        SignInMethods.require(holder.app().settings().secondFactors().totp());
        return kept.whileHeld(holder, () -> totp.begin(holder.app(), holder.user()));
    }

    /** Knowing the new secret shows that {@link #beginTotp} was passed. */
    public List<RecoveryCode> confirmTotp(SignedIn holder, OneTimeCode code, Caller caller) {
        return enrollment.confirm(holder.app(), holder.user(), new FactorAnswer(FactorMethod.TOTP, code, null), caller);
    }

    public List<RecoveryCode> enable(SignedIn holder, FactorMethod method, @Nullable Password current, Caller caller) {
        recentSignIn.require(holder, current, caller);
        if (method != FactorMethod.EMAIL
                && (method != FactorMethod.PASSKEY || passkeys.of(holder.user()).isEmpty())) {
            throw Refusal.invalid("method", "must be email, or passkey once you have one");
        }
        List<RecoveryCode> codes = new ArrayList<>();
        waysIn.change(holder, () -> codes.addAll(enrollment.enable(holder.app(), holder.user(), method, caller)));
        return codes;
    }

    public void disable(SignedIn holder, FactorMethod method, @Nullable Password current, Caller caller) {
        recentSignIn.require(holder, current, caller);
        User user = holder.user();
        waysIn.change(holder, () -> {
            if (!overview(holder.app(), user).methods().contains(method)) {
                throw Refusal.notFound("second factor");
            }
            if (method == FactorMethod.TOTP) {
                factors.removeTotp(user);
            } else {
                factors.set(
                        user,
                        method == FactorMethod.EMAIL
                                ? FactorRepository.Flag.BY_EMAIL
                                : FactorRepository.Flag.BY_PASSKEY,
                        false);
            }
            notices.report(holder.app(), user, EventType.FACTOR_REMOVED, method::wireName, caller);
        });
    }

    public List<RecoveryCode> renewRecoveryCodes(SignedIn holder, @Nullable Password current, Caller caller) {
        recentSignIn.require(holder, current, caller);
        if (overview(holder.app(), holder.user()).methods().isEmpty()) {
            throw Refusal.of(
                    Problem.SECOND_FACTOR_REQUIRED, "Recovery codes stand in for a second factor, so add one first.");
        }
        List<RecoveryCode> codes = new ArrayList<>();
        waysIn.change(holder, () -> {
            notices.report(
                    holder.app(),
                    holder.user(),
                    EventType.FACTOR_RECOVERY_CODES_RENEWED,
                    FactorMethod.RECOVERY_CODE::wireName,
                    caller);
            codes.addAll(enrollment.newRecoveryCodes(holder.user()));
        });
        return codes;
    }

    /** The challenge that this hands out is what lets the passkey be registered. */
    public ObjectNode passkeyOptions(
            SignedIn holder, @Nullable AppOrigin page, @Nullable Password current, Caller caller) {
        recentSignIn.require(holder, current, caller);
        return passkeys.registrationOptions(holder.app(), holder.user(), page);
    }

    public void removePasskey(SignedIn holder, PasskeyId id, @Nullable Password current, Caller caller) {
        recentSignIn.require(holder, current, caller);
        waysIn.change(holder, () -> {
            if (!passkeyRows.delete(holder.user(), id)) {
                throw Refusal.notFound("passkey");
            }
            if (passkeys.of(holder.user()).isEmpty()) {
                factors.set(holder.user(), FactorRepository.Flag.BY_PASSKEY, false);
            }
            notices.report(holder.app(), holder.user(), EventType.PASSKEY_REMOVED, id, caller);
        });
    }

    public void forgetTrustedDevices(User user) {
        devices.distrustAll(user.appId(), user.id());
    }
}
