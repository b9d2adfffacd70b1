package dev.latchkey.service.session;

import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Presented;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.client.ClientDirectory;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;

/** Finds the user and the session behind a token, as they are now. */
@Singleton
public class UserAuthentication {
    private final KeyStorage keys;
    private final Liveness liveness;
    private final SessionRepository sessions;
    private final UserRepository users;
    private final Clock clock;
    private final ClientDirectory clients;
    private final DpopProofs proofs;

    UserAuthentication(
            KeyStorage keys,
            Liveness liveness,
            SessionRepository sessions,
            UserRepository users,
            Clock clock,
            ClientDirectory clients,
            DpopProofs proofs) {
        this.proofs = proofs;
        this.keys = keys;
        this.liveness = liveness;
        this.sessions = sessions;
        this.users = users;
        this.clock = clock;
        this.clients = clients;
    }

    /** The holder of an access token that may manage its own user. */
    public SignedIn authenticate(App app, Presented presented) {
        return authenticate(app, verify(app, presented, TokenType.ACCESS));
    }

    /** With its proof, if it is bound to a key. */
    public VerifiedToken verify(App app, Presented presented, TokenType... types) {
        return Futures.await(proofs.require(app, keys.verify(app, presented.token(), types), presented));
    }

    public SignedIn authenticate(App app, VerifiedToken accessToken) {
        Grant grant = Futures.await(liveness.holderOf(app, accessToken)).grant();
        ClientId client = grant.clientId();
        boolean stillAllowed = client == null
                || clients.get(app.id(), client)
                        .filter(known -> known.allowedScopes().contains(Scopes.ACCOUNT))
                        .isPresent();
        if (!stillAllowed
                || !accessToken
                        .get("scope", Scopes::new)
                        .within(grant.terms().scopes())
                        .contains(Scopes.ACCOUNT)) {
            throw Refusal.of(
                    Problem.INSUFFICIENT_SCOPE,
                    "This call needs the scope account, which only a first-party client can get.");
        }
        return sessions.find(app.id(), grant.sessionId())
                .flatMap(found -> holderOf(app, found.asGranted(grant.terms())))
                .map(holder -> holder.heldBy(grant))
                .orElseThrow(Liveness::ended);
    }

    /** Empty if the session has run out, its user is barred, or it is an impersonation whose source has ended. */
    public Optional<SignedIn> holderOf(App app, Session session) {
        return session.isLiveAt(clock.instant()) ? unlessBarred(app, session) : Optional.empty();
    }

    /** The same for one of the session's grants. An offline one does not need the session to be live. */
    Optional<SignedIn> holderOf(App app, Session session, Grant grant) {
        return grant.offline() ? unlessBarred(app, session) : holderOf(app, session);
    }

    private Optional<SignedIn> unlessBarred(App app, Session session) {
        return users.find(app.id(), session.userId())
                .filter(user -> user.barredAt(clock.instant()).isEmpty())
                .filter(user -> Futures.await(liveness.isBacked(session)))
                .map(user -> new SignedIn(app, user, session));
    }
}
