package dev.latchkey.service.session;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.organization.OrganizationChoice;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.EndReason;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.token.KeyId;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.DatabaseLink;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.database.MembershipRepository;
import dev.latchkey.provider.database.PlainRefresh;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Rotates refresh tokens, and ends a family whose old token comes back (RFC 9700 section 4.14.2). */
@Singleton
public class TokenRefresh {
    private final KeyStorage keys;
    private final SessionRepository sessions;
    private final GrantRepository grants;
    private final UserAuthentication authentication;
    private final SessionTokens tokens;
    private final Sessions ending;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;
    private final DatabaseLink database;
    private final MembershipRepository memberships;
    private final PlainRefresh plain;

    TokenRefresh(
            KeyStorage keys,
            SessionRepository sessions,
            GrantRepository grants,
            UserAuthentication authentication,
            SessionTokens tokens,
            Sessions ending,
            EventLog events,
            Transactions transactions,
            Clock clock,
            DatabaseLink database,
            MembershipRepository memberships,
            PlainRefresh plain) {
        this.plain = plain;
        this.keys = keys;
        this.sessions = sessions;
        this.grants = grants;
        this.authentication = authentication;
        this.tokens = tokens;
        this.ending = ending;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
        this.database = database;
        this.memberships = memberships;
    }

    /**
     * What was offered.
     *
     * @param client null for the App's own sign-in API
     * @param scopes fewer scopes for the new access token, or null for all of the grant's
     * @param organization null to keep the active one
     */
    public record Request(
            Token refreshToken,
            @Nullable Client client,
            @Nullable Scopes scopes,
            @Nullable OrganizationChoice organization,
            TokenTarget target) {
        /** Whether it asks for nothing but more of the same. */
        boolean isPlain() {
            return scopes == null && organization == null && target.equals(TokenTarget.PLAIN);
        }
    }

    public IssuedTokens refresh(App app, Request request, Caller caller) {
        VerifiedToken token = keys.verify(app, request.refreshToken(), TokenType.REFRESH);
        // Refused only after the commit, which must keep the ending of the family.
        return rotateIfPlain(app, token, request)
                .or(() -> transactions.get(() -> rotate(app, token, request, caller)))
                .orElseThrow(() -> Refusal.because(Problem.INVALID_TOKEN, "refresh token reused"));
    }

    private Optional<IssuedTokens> rotateIfPlain(App app, VerifiedToken token, Request request) {
        if (!request.isPlain()) {
            return Optional.empty();
        }
        Client client = request.client();
        return plain.rotate(
                        app,
                        token.get(SessionTokens.SESSION, SessionId::new),
                        token.get(SessionTokens.GRANT, GrantId::new),
                        token.integer(SessionTokens.GENERATION),
                        client == null ? null : client.id(),
                        clock.instant())
                .map(rotated -> tokens.issue(
                        rotated.holder(),
                        client,
                        rotated.grant(),
                        rotated.grant().terms().scopes(),
                        request.target()));
    }

    private Optional<IssuedTokens> rotate(App app, VerifiedToken token, Request request, Caller caller) {
        Session session = sessions.lock(app.id(), token.get(SessionTokens.SESSION, SessionId::new))
                .orElseThrow(Liveness::ended);
        Client client = request.client();
        // RFC 6749 section 6: only the client that it was issued to.
        Grant grant = grants.find(app.id(), token.get(SessionTokens.GRANT, GrantId::new))
                .filter(found -> Objects.equals(found.clientId(), client == null ? null : client.id()))
                .orElseThrow(Liveness::ended);
        SignedIn holder = authentication.holderOf(app, session, grant).orElseThrow(Liveness::ended);
        grant.terms().requireKeyOf(request.target());
        Scopes scopes = tokens.scopesAtRefresh(app, client, grant, request.scopes());
        int generation = token.integer(SessionTokens.GENERATION);
        Instant now = clock.instant();

        Optional<Grant> rotated = grants.rotate(app.id(), grant.id(), generation, now);
        if (rotated.isPresent()) {

            return Optional.of(tokens.issue(
                    recordUse(holder, rotated.get()),
                    client,
                    activate(holder, bind(rotated.get(), request), request),
                    scopes,
                    request.target()));
        }
        // A lost reply or a second tab: the token that was just replaced gets the same successor again.
        if (grant.generation() == generation + 1 && now.isBefore(reuseEnd(app, grant))) {
            return Optional.of(
                    tokens.issue(holder, client, activate(holder, grant, request), scopes, request.target()));
        }
        events.record(app.id(), EventType.SESSION_REFRESH_TOKEN_REUSED, EventData.of(holder.session()), caller);
        if (client == null) {
            ending.end(holder.session(), EndReason.REFRESH_TOKEN_REUSED, caller);
        } else {
            ending.endGrant(app.id(), grant.id());
        }
        return Optional.empty();
    }

    /** What a third party does while the user is away must not keep their browser signed in. */
    private SignedIn recordUse(SignedIn holder, Grant rotated) {
        if (rotated.offline()) {
            sessions.keepFor(rotated);
            return holder;
        }
        Session used = holder.session().usedAt(rotated.rotatedAt(), holder.app().settings());
        sessions.recordUse(used);
        return new SignedIn(holder.app(), holder.user(), used);
    }

    /** RFC 9449 section 5: a public client's refresh token is bound from its first proof on. */
    private Grant bind(Grant grant, Request request) {
        Client client = request.client();
        KeyId key = request.target().key();
        return key != null
                        && grant.terms().key() == null
                        && client != null
                        && client.settings().isPublic()
                ? grants.setTerms(grant, grant.terms().boundTo(key))
                : grant;
    }

    /** If the database went away with the rotation committed and its reply lost, the window waits until it is back. */
    private Instant reuseEnd(App app, Grant grant) {
        int window = app.settings().refreshReuseSeconds();
        Instant end = grant.rotatedAt().plusSeconds(window);
        DatabaseLink.Outage outage = database.lastOutage();
        return end.isAfter(outage.from()) && grant.rotatedAt().isBefore(outage.until())
                ? outage.until().plusSeconds(window)
                : end;
    }

    /** Naming the one that is active already never fails, so a removed member just gets a token without it. */
    private Grant activate(SignedIn holder, Grant grant, Request request) {
        OrganizationChoice choice = request.organization();
        if (choice == null || Objects.equals(choice.id(), grant.organizationId())) {
            return grant;
        }
        if (request.client() != null && !request.client().settings().firstParty()) {
            throw Refusal.invalid("organization_id", "is only for first-party clients");
        }
        OrganizationId id = choice.id();
        if (id != null
                && memberships.find(grant.appId(), id, holder.user().id()).isEmpty()) {
            throw Refusal.of(Problem.NOT_A_MEMBER);
        }
        // Or the session's next grant would begin in the organization that once invited the user.
        if (holder.session().organizationId() != null) {
            sessions.setOrganization(holder.session(), id);
        }
        return grants.setOrganization(grant, id);
    }
}
