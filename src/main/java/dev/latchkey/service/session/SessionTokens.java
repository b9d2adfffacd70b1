package dev.latchkey.service.session;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.app.App;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ScopePolicy;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.GrantTerms;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.user.Role;
import dev.latchkey.provider.database.ClientRepository;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyRings;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.client.ApiResources;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Issues the access and refresh tokens of a grant. */
@Singleton
public class SessionTokens {
    public static final String SESSION = "sid";
    public static final String GRANT = "grant_id";
    public static final String GENERATION = "generation";

    private final GrantRepository grants;
    private final KeyStorage keys;
    private final Clock clock;
    private final OwnClaims ownClaims;
    private final ApiResources resources;
    private final ClientRepository clients;
    private final SessionRepository sessions;

    SessionTokens(
            GrantRepository grants,
            KeyStorage keys,
            Clock clock,
            OwnClaims ownClaims,
            ApiResources resources,
            ClientRepository clients,
            SessionRepository sessions) {
        this.sessions = sessions;
        this.clients = clients;
        this.resources = resources;
        this.grants = grants;
        this.keys = keys;
        this.clock = clock;
        this.ownClaims = ownClaims;
    }

    /** Starts the family of refresh tokens of a sign-in through the App's own API. */
    public IssuedTokens issueFirst(SignedIn holder) {
        return issueFirst(
                holder,
                null,
                GrantId.random(),
                GrantTerms.of(holder.session(), Scopes.of(Scopes.ACCOUNT), null, TokenTarget.PLAIN),
                TokenTarget.PLAIN);
    }

    public IssuedTokens issueFirst(
            SignedIn holder, @Nullable Client client, GrantId id, GrantTerms terms, TokenTarget target) {
        // RFC 9449 section 5: the refresh tokens of a client that authenticates are tied to it already.
        Grant grant = Grant.start(
                id,
                holder.session(),
                client,
                terms.boundTo(client != null && client.settings().isPublic() ? target.key() : null),
                clock.instant());
        if (client != null && client.isSelfDescribed()) {
            clients.recordUse(client, clock.instant());
        }
        grants.insert(grant);
        if (grant.offline()) {
            sessions.keepFor(grant);
        }
        return issue(holder, client, grant, terms.scopes(), target);
    }

    /** The sign-in API, which has no client, cannot ask for scopes. */
    Scopes scopesAtRefresh(App app, @Nullable Client client, Grant grant, @Nullable Scopes requested) {
        GrantTerms terms = grant.terms();
        return client == null || requested == null
                ? terms.scopes()
                : ScopePolicy.atRefresh(client, resources.granted(app, terms.resources()), terms.scopes(), requested);
    }

    IssuedTokens issue(SignedIn holder, @Nullable Client client, Grant grant, Scopes asked, TokenTarget wanted) {
        KeyRings rings = keys.of(holder.app());
        Instant now = clock.instant();
        Instant expiry = accessExpiry(holder, client, grant, now);
        // The tenant may have lowered the client's refresh_token_seconds or its rights since the last refresh.
        if ((grant.offline() && !now.isBefore(expiry)) || (client != null && !grant.isAllowedTo(client))) {
            throw Liveness.ended();
        }
        boolean own = client == null || client.settings().firstParty();
        Audience audience = resources.within(holder.app(), grant.terms().resources(), wanted.audience(), own);
        // The tenant may have taken scopes from the client since the grant was made.
        Scopes scopes = audience.narrow(client == null ? asked : asked.within(audience.allowedTo(client)));
        Claims access = accessClaims(holder, grant, scopes, now, expiry)
                .meantFor(new TokenTarget(audience, wanted.key()), rings.issuer());
        Optional.ofNullable(holder.session().impersonation()).ifPresent(support -> access.withAll(support.claim()));
        OrganizationId active = null;
        if (own) {
            ObjectNode claims = ownClaims.of(holder, grant);
            access.withAll(claims);
            active = claims.has(OwnClaims.ORGANIZATION) ? grant.organizationId() : null;
        }
        if (own || scopes.contains(Scopes.ROLES)) {
            access.with(
                    "roles",
                    holder.user().details().roles().stream().map(Role::value).toList());
        }
        return new IssuedTokens(
                holder,
                grant,
                scopes,
                rings.signAccess(holder.app(), TokenType.ACCESS, access),
                expiry.getEpochSecond() - now.getEpochSecond(),
                rings.sign(TokenType.REFRESH, refreshClaims(holder, client, grant)),
                wanted.tokenType(),
                active);
    }

    /** Backends verify access tokens offline, so none may outlive its user, or its session or offline grant. */
    private static Instant accessExpiry(SignedIn holder, @Nullable Client client, Grant grant, Instant now) {
        int life = requireNonNullElse(
                client == null ? null : client.settings().accessTokenSeconds(),
                holder.app().settings().accessTokenSeconds());
        return Collections.min(List.of(
                now.plusSeconds(life),
                grant.offline()
                        ? refreshExpiry(holder, client, grant)
                        : holder.session().expiresAt(),
                requireNonNullElse(holder.user().details().expiresAt(), Instant.MAX)));
    }

    private static Instant refreshExpiry(SignedIn holder, @Nullable Client client, Grant grant) {
        Instant end = grant.offline()
                ? grant.idleEnd()
                : holder.session()
                        .authenticatedAt()
                        .plusSeconds(holder.app().settings().sessionSeconds());
        Integer life = client == null ? null : client.settings().refreshTokenSeconds();
        return life == null
                ? end
                : Collections.min(List.of(end, grant.createdAt().plusSeconds(life)));
    }

    /** RFC 9068 section 2.2 */
    private static Claims accessClaims(SignedIn holder, Grant grant, Scopes scopes, Instant now, Instant expiry) {
        return new Claims(holder.user().id(), now, expiry)
                .with("client_id", grant.clientId() == null ? grant.appId() : grant.clientId())
                .with("scope", scopes)
                .with(SESSION, grant.sessionId())
                .with(GRANT, grant.id())
                .with("auth_time", grant.terms().authTime())
                .with("amr", grant.terms().amr());
    }

    /** Every claim follows from stored state and Ed25519 is deterministic, so a generation is always the same token. */
    private static Claims refreshClaims(SignedIn holder, @Nullable Client client, Grant grant) {

        return new Claims(holder.user().id(), grant.rotatedAt(), refreshExpiry(holder, client, grant))
                .with("jti", grant.id().value() + "." + grant.generation())
                .with(SESSION, grant.sessionId())
                .with(GRANT, grant.id())
                .with(GENERATION, grant.generation());
    }
}
