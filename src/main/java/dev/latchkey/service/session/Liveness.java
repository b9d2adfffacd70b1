package dev.latchkey.service.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.ManagerSource;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.cache.CacheInvalidation;
import dev.latchkey.provider.cache.RowCache;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.database.UserRepository;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.client.ClientDirectory;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Whether what an access token stands for still stands: its client, its user, its session, its grant and the token itself.
 * It answers from caches and never blocks. Whatever changes one of these must call the matching invalidate method.
 */
@Singleton
public class Liveness {
    private static final int CACHED = 20_000;

    private final UserRepository userRows;
    private final SessionRepository sessionRows;
    private final GrantRepository grantRows;
    private final RevokedTokens revoked;
    private final ClientDirectory clients;
    private final Clock clock;
    private final RowCache<User> users;
    private final RowCache<Session> sessions;
    private final RowCache<Grant> grants;

    /** The grant's generation, and the user's last sign-in and password hash, may be a few minutes old. */
    public record Holder(SignedIn signedIn, Grant grant) {
        /** Whether another client got the token in exchange for one of this grant's. */
        public boolean isDelegated(VerifiedToken token) {
            return token.type() == TokenType.ACCESS
                    && !token.text("client_id")
                            .equals(requireNonNullElse(grant.clientId(), grant.appId())
                                    .value());
        }
    }

    Liveness(
            UserRepository userRows,
            SessionRepository sessionRows,
            GrantRepository grantRows,
            RevokedTokens revoked,
            ClientDirectory clients,
            Clock clock,
            CacheInvalidation invalidation) {
        this.userRows = userRows;
        this.sessionRows = sessionRows;
        this.grantRows = grantRows;
        this.revoked = revoked;
        this.clients = clients;
        this.clock = clock;
        this.users = new RowCache<>("users", CACHED / 4, invalidation);
        this.sessions = new RowCache<>("sessions", CACHED, invalidation);
        this.grants = new RowCache<>("grants", CACHED, invalidation);
    }

    /** For a user's access token. It fails with a refusal if anything behind the token has ended. */
    public CompletableFuture<Holder> holderOf(App app, VerifiedToken token) {
        GrantId grantId = token.get(SessionTokens.GRANT, GrantId::new);
        UserId userId = token.get("sub", UserId::new);
        CompletableFuture<User> user = users.get(
                        RowCache.key(app.id(), userId), () -> userRows.lookUp(app.id(), userId))
                .thenApply(found -> found.filter(
                                known -> known.barredAt(clock.instant()).isEmpty())
                        .orElseThrow(Liveness::ended));
        CompletableFuture<Grant> grant = grant(app.id(), grantId)
                .thenApply(found -> found.orElseThrow(Liveness::ended))
                .thenCompose(found ->
                        requireClient(app, found.clientId(), found::isAllowedTo).thenApply(exists -> found));
        return sessionBehind(app, token.get(SessionTokens.SESSION, SessionId::new), grant)
                .thenCompose(session -> session.impersonation() == null
                        ? CompletableFuture.completedFuture(session)
                        : isBacked(session).thenApply(Liveness::require).thenApply(backed -> session))
                .thenCombine(user, (session, known) -> new SignedIn(app, known, session))
                .thenCombine(grant, Holder::new)
                .thenCombine(requireNotRevoked(app, token), (holder, unrevoked) -> {
                    Session session = holder.signedIn().session();
                    require(session.userId().equals(userId)
                            && session.id().equals(holder.grant().sessionId()));
                    return holder;
                })
                .thenCompose(holder -> requireExchangers(app, holder, token));
    }

    /** For a machine's access token. */
    public CompletableFuture<Boolean> requireMachine(App app, VerifiedToken token) {
        return clients.find(app.id(), token.get("client_id", ClientId::new))
                .thenApply(found ->
                        require(found.filter(client -> client.settings().allows(GrantType.CLIENT_CREDENTIALS))
                                .filter(client -> !client.isSelfDescribed() || isStillApproved(client, token))
                                .isPresent()))
                .thenCompose(exists -> requireNotRevoked(app, token));
    }

    /** Whether the credentials still exist, or the owner is still signed in and has not reclaimed the session since. */
    public CompletableFuture<Boolean> stands(ManagerSource source) {
        SessionId id = source.sessionId();
        if (id == null) {
            return clients.find(AppId.PLATFORM, requireNonNull(source.clientId()))
                    .thenApply(Optional::isPresent);
        }
        Predicate<Optional<Session>> live = found -> found.filter(
                        session -> session.isLiveAt(clock.instant()) && session.reclaims() == source.reclaims())
                .isPresent();
        GrantId grant = source.grantId();
        CompletableFuture<Boolean> granted = grant == null
                ? CompletableFuture.completedFuture(true)
                : grant(AppId.PLATFORM, grant).thenApply(Optional::isPresent);
        return sessions.get(RowCache.key(AppId.PLATFORM, id), () -> sessionRows.lookUp(AppId.PLATFORM, id))
                .thenCompose(cached -> live.test(cached)
                        ? CompletableFuture.completedFuture(true)
                        : sessionRows.lookUp(AppId.PLATFORM, id).thenApply(live::test))
                .thenCombine(granted, Boolean::logicalAnd);
    }

    /** False for an impersonation whose source has ended. */
    CompletableFuture<Boolean> isBacked(Session session) {
        ManagerSource source =
                session.impersonation() == null ? null : session.impersonation().source();
        return source == null ? CompletableFuture.completedFuture(true) : stands(source);
    }

    public void revoke(App app, VerifiedToken accessToken) {
        revoked.add(app.id(), accessToken);
    }

    public void invalidate(User user) {
        users.invalidate(RowCache.key(user.appId(), user.id()));
    }

    void invalidate(Session session) {
        sessions.invalidate(RowCache.key(session.appId(), session.id()));
    }

    public void invalidateUsers(AppId app) {
        users.invalidateAll(app.value());
    }

    void invalidateSessions(AppId app) {
        sessions.invalidateAll(app.value());
        grants.invalidateAll(app.value());
    }

    void invalidate(AppId app, GrantId grant) {
        grants.invalidate(RowCache.key(app, grant));
    }

    static Refusal ended() {
        return Refusal.because(Problem.INVALID_TOKEN, "the token's session, grant, user or client has ended");
    }

    private CompletableFuture<Optional<Grant>> grant(AppId app, GrantId id) {
        return grants.get(RowCache.key(app, id), () -> grantRows.lookUp(app, id));
    }

    /** The token's own client if it is not the grant's, and each that passed it on. */
    private CompletableFuture<Holder> requireExchangers(App app, Holder holder, VerifiedToken token) {
        CompletableFuture<Boolean> all = requireClient(
                app, holder.isDelegated(token) ? token.get("client_id", ClientId::new) : null, any -> true);
        for (ClientId client : token.exchangers()) {
            all = all.thenCompose(earlier -> requireClient(app, client, any -> true));
        }
        return all.thenApply(exist -> holder);
    }

    /** An offline grant needs only its session's row, which whatever ends all of a user's access deletes. */
    private CompletableFuture<Session> sessionBehind(App app, SessionId id, CompletableFuture<Grant> grant) {
        return sessions.get(RowCache.key(app.id(), id), () -> sessionRows.lookUp(app.id(), id))
                .thenApply(found -> found.orElseThrow(Liveness::ended))
                .thenCompose(cached -> grant.thenCompose(known -> known.offline() || isLive(app, cached)
                        ? CompletableFuture.completedFuture(cached)
                        : readAgain(app, id)));
    }

    /** Using a session extends it without telling the caches, so one that looks expired is read again. */
    private CompletableFuture<Session> readAgain(App app, SessionId id) {
        return sessionRows
                .lookUp(app.id(), id)
                .thenApply(
                        found -> found.filter(session -> isLive(app, session)).orElseThrow(Liveness::ended));
    }

    private boolean isLive(App app, Session session) {
        Instant now = clock.instant();
        return session.isLiveAt(now)
                && now.isBefore(app.settings().sessionEnd(session.authenticatedAt(), session.lastActiveAt()));
    }

    private CompletableFuture<Boolean> requireClient(App app, @Nullable ClientId id, Predicate<Client> entitled) {
        return id == null
                ? CompletableFuture.completedFuture(true)
                : clients.find(app.id(), id)
                        .thenApply(client -> require(client.filter(entitled).isPresent()));
    }

    private CompletableFuture<Boolean> requireNotRevoked(App app, VerifiedToken token) {
        return revoked.include(app.id(), token).thenApply(isRevoked -> require(!isRevoked));
    }

    /** A client with a metadata document comes back under the same id after it has been deleted. */
    private static boolean isStillApproved(Client client, VerifiedToken token) {
        return client.settings().approved()
                && token.time("iat").getEpochSecond() >= client.createdAt().getEpochSecond();
    }

    private static boolean require(boolean condition) {
        if (!condition) {
            throw ended();
        }
        return true;
    }
}
