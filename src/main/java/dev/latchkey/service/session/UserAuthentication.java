package dev.latchkey.service.session;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;

/** Finds the live session behind a token. */
@Singleton
public class UserAuthentication {
    private final KeyStorage keys;
    private final GrantRepository grants;
    private final SessionRepository sessions;
    private final UserRepository users;
    private final Clock clock;

    UserAuthentication(
            KeyStorage keys, GrantRepository grants, SessionRepository sessions, UserRepository users, Clock clock) {
        this.keys = keys;
        this.grants = grants;
        this.sessions = sessions;
        this.users = users;
        this.clock = clock;
    }

    /** The holder of an access token that may manage its own user. */
    public SignedIn authenticate(App app, Token token) {
        return authenticate(app, keys.of(app).verify(token, TokenType.ACCESS));
    }

    public SignedIn authenticate(App app, VerifiedToken accessToken) {
        Grant grant = grants.find(app.id(), accessToken.get(SessionTokens.GRANT, GrantId::new))
                .orElseThrow(UserAuthentication::ended);
        SignedIn holder =
                requireLive(app, sessions.find(app.id(), grant.sessionId()).orElseThrow(UserAuthentication::ended));
        if (!accessToken.get("scope", Scopes::new).contains(Scopes.ACCOUNT)) {
            throw Refusal.of(Problem.INSUFFICIENT_SCOPE, "This call needs the scope account.");
        }
        return holder;
    }

    SignedIn requireLive(App app, Session session) {
        Instant now = clock.instant();
        return users.find(app.id(), session.userId())
                .filter(user -> session.isLiveAt(now) && user.barredAt(now).isEmpty())
                .map(user -> new SignedIn(app, user, session))
                .orElseThrow(UserAuthentication::ended);
    }

    static Refusal ended() {
        return Refusal.because(Problem.INVALID_TOKEN, "the session has ended");
    }
}
