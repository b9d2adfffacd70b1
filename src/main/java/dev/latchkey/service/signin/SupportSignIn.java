package dev.latchkey.service.signin;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.account.Manager;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.Impersonation;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyRings;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.session.SessionTokens;
import dev.latchkey.service.session.UserAuthentication;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Lets the tenant's support see an App as one of its users, for a short while and without the power to change the account. */
@Singleton
public class SupportSignIn {
    public static final int DEFAULT_SECONDS = 900;
    public static final int MAX_SECONDS = 3600;
    private static final Duration LINK_LIFE = Duration.ofMinutes(5);

    private final SignInFlow flow;
    private final SessionTokens tokens;
    private final SessionRepository sessions;
    private final UserAuthentication authentication;
    private final KeyStorage keys;
    private final Transactions transactions;
    private final Clock clock;

    SupportSignIn(
            SignInFlow flow,
            SessionTokens tokens,
            SessionRepository sessions,
            UserAuthentication authentication,
            KeyStorage keys,
            Transactions transactions,
            Clock clock) {
        this.flow = flow;
        this.tokens = tokens;
        this.sessions = sessions;
        this.authentication = authentication;
        this.keys = keys;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** The tokens for a backend or an app, and a link that signs one browser in to the same session. */
    public record Started(IssuedTokens tokens, Secret url) {}

    public Started start(Manager manager, App app, UserId user, int seconds, @Nullable Name reason, Caller caller) {
        Instant now = clock.instant();
        IssuedTokens issued = transactions.get(() -> tokens.issueFirst(flow.impersonate(
                app,
                user,
                new Impersonation(requireNonNull(caller.actor().id()), now.plusSeconds(seconds), manager.source()),
                reason,
                caller)));
        KeyRings rings = keys.of(app);
        Token link = rings.sign(
                TokenType.CONFIRMATION, new Claims(issued.holder().session().id(), now, now.plus(LINK_LIFE)));
        return new Started(issued, new Secret(rings.issuer() + LinkPage.IMPERSONATE + "?token=" + link.value()));
    }

    public SignedIn behind(App app, Token link) {
        return sessions.find(
                        app.id(), keys.verify(app, link, TokenType.CONFIRMATION).get("sub", SessionId::new))
                .filter(session -> session.impersonation() != null)
                .flatMap(session -> authentication.holderOf(app, session))
                .orElseThrow(() -> Refusal.because(Problem.INVALID_TOKEN, "the impersonation has ended"));
    }

    public Outcome followLink(App app, Token link) {
        SignedIn holder = behind(app, link);
        if (!sessions.reserveForBrowser(holder.session())) {
            throw Refusal.of(Problem.INVALID_TOKEN, "This link was used already.");
        }
        return new Outcome.Complete(holder);
    }
}
