package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Field;
import dev.latchkey.controller.html.Form;
import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.factor.RecoveryCode;
import dev.latchkey.model.factor.TotpEnrollment;
import dev.latchkey.model.secret.Secret;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.Optional;

/** The parts that setting up a factor has in common during a sign-in and on the account page. */
public final class FactorScreens {
    private static final String SECRET = "secret";
    private static final String OTPAUTH = "otpauth";

    private FactorScreens() {}

    public static Screen recoveryCodes(List<RecoveryCode> codes, String onwardUrl) {
        Screen screen = Screen.of("recovery_codes").choice(Link.of("saved", onwardUrl));
        codes.forEach(code -> screen.secret(code.value()));
        return screen;
    }

    public static Screen totp(TotpEnrollment enrollment, Form form) {
        return Screen.of("totp")
                .qrCode(enrollment.uri().value())
                .secret(enrollment.secret().value().replaceAll("(\\w{4})(?!$)", "$1 "))
                .form(form.hidden(SECRET, enrollment.secret().value())
                        .hidden(OTPAUTH, enrollment.uri().value())
                        .field(Field.code())
                        .submit("continue"));
    }

    /** After a wrong code, the form brings back what it showed. The stored secret is never shown a second time. */
    public static Optional<TotpEnrollment> shownIn(Site site, Parameters fields) {
        // Anyone can write a link, and must not choose the key that a genuine page shows.
        return site.http().request().method().equals(HttpMethod.POST) && fields.has(SECRET)
                ? Optional.of(new TotpEnrollment(new Secret(fields.raw(SECRET)), new Secret(fields.raw(OTPAUTH))))
                : Optional.empty();
    }
}
