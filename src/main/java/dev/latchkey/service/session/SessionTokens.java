package dev.latchkey.service.session;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.user.Role;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyRings;
import dev.latchkey.provider.tokens.KeyStorage;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** Issues the access and refresh tokens of a session. */
@Singleton
public class SessionTokens {
    static final String SESSION = "sid";
    static final String GRANT = "grant_id";
    static final String GENERATION = "generation";

    private final GrantRepository grants;
    private final KeyStorage keys;
    private final Clock clock;

    SessionTokens(GrantRepository grants, KeyStorage keys, Clock clock) {
        this.grants = grants;
        this.keys = keys;
        this.clock = clock;
    }

    /** Starts the family of refresh tokens of a sign-in through the App's own API. */
    public IssuedTokens issueFirst(SignedIn holder) {
        Grant grant = new Grant(
                GrantId.random(),
                holder.app().id(),
                holder.session().id(),
                null,
                Scopes.of(Scopes.ACCOUNT),
                0,
                clock.instant());
        grants.insert(grant);
        return issue(holder, grant);
    }

    IssuedTokens issue(SignedIn holder, Grant grant) {
        KeyRings rings = keys.of(holder.app());
        Instant now = clock.instant();
        Instant expiry = accessExpiry(holder, now);
        return new IssuedTokens(
                holder,
                rings.sign(
                        TokenType.ACCESS,
                        accessClaims(holder, grant, now, expiry).with("aud", rings.issuer())),
                expiry.getEpochSecond() - now.getEpochSecond(),
                rings.sign(TokenType.REFRESH, refreshClaims(holder, grant)));
    }

    /** Backends verify access tokens offline, so none may outlive its session or its user. */
    private static Instant accessExpiry(SignedIn holder, Instant now) {
        Instant userExpiry = requireNonNullElse(holder.user().details().expiresAt(), Instant.MAX);
        return Collections.min(List.of(
                now.plusSeconds(holder.app().settings().accessTokenSeconds()),
                holder.session().expiresAt(),
                userExpiry));
    }

    /** RFC 9068 section 2.2 */
    private static Claims accessClaims(SignedIn holder, Grant grant, Instant now, Instant expiry) {
        Session session = holder.session();
        return new Claims(session.userId(), now, expiry)
                .with("client_id", grant.clientId() == null ? grant.appId() : grant.clientId())
                .with("scope", grant.scopes())
                .with(SESSION, session.id())
                .with(GRANT, grant.id())
                .with("auth_time", session.authenticatedAt())
                .with(
                        "amr",
                        session.methods().stream()
                                .map(AuthMethod::amr)
                                .distinct()
                                .toList())
                .with(
                        "roles",
                        holder.user().details().roles().stream()
                                .map(Role::value)
                                .toList());
    }

    /** Every claim follows from stored state and Ed25519 is deterministic, so a generation is always the same token. */
    private static Claims refreshClaims(SignedIn holder, Grant grant) {
        Session session = holder.session();
        return new Claims(
                        session.userId(),
                        grant.rotatedAt(),
                        session.createdAt().plusSeconds(holder.app().settings().sessionSeconds()))
                .with("jti", grant.id().value() + "." + grant.generation())
                .with(SESSION, session.id())
                .with(GRANT, grant.id())
                .with(GENERATION, grant.generation());
    }
}
