package dev.latchkey.service.signin;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.signin.FirstFactor;
import dev.latchkey.service.connection.Connections;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Which ways of signing in an App offers just now. */
@Singleton
public class FirstFactors {
    private final Connections connections;

    FirstFactors(Connections connections) {
        this.connections = connections;
    }

    void requireOffered(App app, FirstFactor first) {
        SignInMethods methods = app.settings().signInMethods();
        SignInMethods.require(
                switch (first.method()) {
                    case PASSWORD -> methods.password();
                    case EMAIL -> methods.emailCode();
                    case PASSKEY -> methods.passkey();
                    case SOCIAL ->
                        connections.offered(app).stream()
                                .anyMatch(offered -> first.provider() == null
                                        || offered.name().equals(first.provider()));
                    default -> false;
                });
    }

    /**
     * What an invitation's link alone amounts to: a sign-in by email. Where passkeys are the only way in, nobody could
     * ever make their first without it, so there it counts as one.
     */
    public Optional<FirstFactor> ofInvitationLink(App app) {
        SignInMethods methods = app.settings().signInMethods();
        if (methods.emailCode()) {
            return Optional.of(FirstFactor.EMAIL_CODE);
        }
        return methods.passkey()
                        && !methods.password()
                        && connections.offered(app).isEmpty()
                ? Optional.of(FirstFactor.PASSKEY)
                : Optional.empty();
    }
}
