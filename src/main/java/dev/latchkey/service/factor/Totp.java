package dev.latchkey.service.factor;

import dev.latchkey.model.app.App;
import dev.latchkey.model.factor.TotpEnrollment;
import dev.latchkey.model.factor.TotpSecret;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.provider.factors.TotpCodes;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Authenticator apps. A secret is kept under the user's own data key. */
@Singleton
public class Totp {
    private final FactorRepository factors;
    private final DataKeys dataKeys;
    private final Clock clock;

    Totp(FactorRepository factors, DataKeys dataKeys, Clock clock) {
        this.factors = factors;
        this.dataKeys = dataKeys;
        this.clock = clock;
    }

    /** A secret that is in use stays so until the new one is confirmed. */
    public TotpEnrollment begin(App app, User user) {
        TotpSecret secret = TotpCodes.newSecret();
        factors.setPendingTotp(
                user,
                dataKeys.of(user)
                        .seal(
                                Json.write(secret),
                                SealedAs.TOTP_SECRET,
                                user.id().value()));
        return enrollment(app, user, secret);
    }

    boolean isPending(User user, OneTimeCode code) {
        Sealed pending = factors.of(user).pendingTotp();
        return pending != null
                && TotpCodes.stepOf(open(user, pending), code, clock.instant()).isPresent();
    }

    boolean confirm(User user, OneTimeCode code) {
        Sealed pending = factors.of(user).pendingTotp();
        return pending != null
                && TotpCodes.stepOf(open(user, pending), code, clock.instant()).stream()
                        .anyMatch(step -> factors.confirmTotp(user, pending, step));
    }

    boolean spend(User user, OneTimeCode code) {
        Sealed stored = factors.of(user).totp();
        return stored != null
                && TotpCodes.stepOf(open(user, stored), code, clock.instant()).stream()
                        .anyMatch(step -> factors.spendTotpStep(user, step));
    }

    private TotpSecret open(User user, Sealed stored) {
        return Json.read(
                dataKeys.of(user).open(stored, SealedAs.TOTP_SECRET, user.id().value()), TotpSecret.class);
    }

    /** A colon parts the issuer from the account in the label, and a long label makes the QR code hard to scan. */
    private static TotpEnrollment enrollment(App app, User user, TotpSecret secret) {
        String issuer = Urls.encode(TypedText.printable(app.name().replace(':', ' '), 40));
        return new TotpEnrollment(
                new Secret(secret.base32()),
                new Secret("otpauth://totp/" + issuer + ":"
                        + Urls.encode(user.email().value()) + "?secret=" + secret.base32() + "&issuer=" + issuer));
    }
}
