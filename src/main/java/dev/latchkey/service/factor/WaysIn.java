package dev.latchkey.service.factor;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.SecondFactorPolicy;
import dev.latchkey.model.app.SignInMethods;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.factor.FactorMethod;
import dev.latchkey.model.factor.Factors;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.IdentityRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.connection.Connections;
import dev.latchkey.service.session.KeptSession;
import dev.latchkey.service.user.UserStore;
import jakarta.inject.Singleton;
import java.util.List;

/** Keeps users from removing their last way to sign in, or the second factor that their App requires. */
@Singleton
public class WaysIn {
    private final UserStore users;
    private final FactorRepository factors;
    private final IdentityRepository identities;
    private final Connections connections;
    private final Transactions transactions;
    private final KeptSession kept;

    WaysIn(
            UserStore users,
            FactorRepository factors,
            IdentityRepository identities,
            Connections connections,
            Transactions transactions,
            KeptSession kept) {
        this.users = users;
        this.factors = factors;
        this.identities = identities;
        this.connections = connections;
        this.transactions = transactions;
        this.kept = kept;
    }

    /** Undoes the change if it leaves too little. The user is locked, so two removals cannot each count on the other. */
    public void change(SignedIn holder, Runnable change) {
        App app = holder.app();
        SecondFactorPolicy policy = app.settings().secondFactors();
        transactions.run(() -> {
            kept.requireHeld(holder);
            User user = users.change(app, holder.user().id(), User::withProofsVoided, Caller.SYSTEM);
            Factors before = factors.of(user);
            boolean couldSignIn = canSignIn(app, user, before);
            change.run();
            Factors after = factors.of(user);
            if (couldSignIn && !canSignIn(app, user, after)) {
                throw Refusal.of(Problem.LAST_SIGN_IN_METHOD);
            }
            if (!before.enrolled(policy).isEmpty() && after.enrolled(policy).isEmpty()) {
                if (policy.required()) {
                    throw Refusal.of(Problem.SECOND_FACTOR_REQUIRED);
                }
                factors.reset(user);
            }
        });
    }

    /** A mailed code counts only for those who have used one: a provider's relay address may never deliver it. Nor can it be both factors. */
    private boolean canSignIn(App app, User user, Factors state) {
        SignInMethods methods = app.settings().signInMethods();
        List<ProviderName> offered =
                connections.offered(app).stream().map(Connection::name).toList();
        return (methods.password() && user.passwordHash() != null)
                || (methods.emailCode()
                        && state.usesEmailCode()
                        && !state.enrolled(app.settings().secondFactors()).equals(List.of(FactorMethod.EMAIL)))
                || (methods.passkey() && state.passkeys() > 0)
                || identities.allOf(user).stream()
                        .anyMatch(
                                identity -> offered.contains(identity.external().provider()));
    }
}
