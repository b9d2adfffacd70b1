package dev.latchkey.service.oauth;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.Futures;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyRings;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.client.ApiResources;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.session.Liveness;
import dev.latchkey.service.session.OwnClaims;
import dev.latchkey.service.session.SessionTokens;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Trades a user's access token for a narrower and shorter one that names the client as its actor (RFC 8693). */
@Singleton
public class TokenExchange {
    public static final String ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";

    private static final int LIFE_SECONDS = 300;
    private static final int MAX_ACTORS = 5;
    /** The grant is the subject token's own, which is what ends the two together. */
    private static final List<String> FOR_EVERY_ACTOR =
            List.of(SessionTokens.SESSION, SessionTokens.GRANT, "auth_time", "amr");

    private final KeyStorage keys;
    private final Liveness liveness;
    private final ApiResources resources;
    private final Clock clock;
    private final ClientDirectory clients;
    private final Consents consents;
    private final OwnClaims ownClaims;

    TokenExchange(
            KeyStorage keys,
            Liveness liveness,
            ApiResources resources,
            Clock clock,
            ClientDirectory clients,
            Consents consents,
            OwnClaims ownClaims) {
        this.consents = consents;
        this.clients = clients;
        this.keys = keys;
        this.liveness = liveness;
        this.resources = resources;
        this.clock = clock;
        this.ownClaims = ownClaims;
    }

    public TokenReply grant(
            App app, Client client, Token subjectToken, @Nullable Scopes requested, TokenTarget wanted) {
        Subject live = subjectOf(app, subjectToken, wanted);
        VerifiedToken subject = live.token();
        KeyRings rings = keys.of(app);
        TokenTarget target =
                new TokenTarget(audienceFor(app, subject, wanted.audience(), rings.issuer()), wanted.key());
        Scopes scopes = scopesFor(client, subject, target.audience(), requested);
        if (!client.settings().firstParty()
                && subject.audience().equals(List.of(rings.issuer()))
                && !target.audience().isIssuer()) {
            requireConsent(app, live.holder(), target.audience().toConsentTo(scopes));
        }
        Instant now = clock.instant();
        Instant expiry = Collections.min(List.of(
                subject.time("exp"),
                now.plusSeconds(Math.min(
                        LIFE_SECONDS, requireNonNullElse(client.settings().accessTokenSeconds(), LIFE_SECONDS)))));
        Claims claims = new Claims(subject.get("sub", UserId::new), now, expiry)
                .meantFor(target, rings.issuer())
                .with("client_id", client.id())
                .with("scope", scopes)
                .with(VerifiedToken.EXCHANGED_FROM, subject.lineage())
                .withAll(carriedOver(client, live.claims(), scopes));
        return new TokenReply(
                rings.signAccess(app, TokenType.ACCESS, claims),
                target.tokenType(),
                expiry.getEpochSecond() - now.getEpochSecond(),
                null,
                null,
                scopes.isEmpty() ? null : scopes,
                ACCESS_TOKEN,
                null);
    }

    /** A live token, and its claims as they hold now. */
    private record Subject(VerifiedToken token, Liveness.Holder holder, ObjectNode claims) {}

    private Subject subjectOf(App app, Token token, TokenTarget wanted) {
        try {
            VerifiedToken subject = keys.verify(app, token, TokenType.ACCESS);
            Liveness.Holder holder = Futures.await(liveness.holderOf(app, subject));
            // Or an exchange would turn a stolen bound token into a plain one.
            if (subject.boundTo() != null
                    && (wanted.key() == null || !wanted.key().value().equals(subject.boundTo()))) {
                throw refuse("is bound to a key, and needs a DPoP proof by it");
            }
            return new Subject(subject, holder, Futures.await(ownClaims.updated(holder.signedIn(), subject)));
        } catch (Refusal refusal) {
            throw refusal.problem() == Problem.INVALID_TOKEN
                    ? refuse("is not a live access token of one of this App's users")
                    : refusal;
        }
    }

    /** A token for the App itself can be narrowed to any resource, and one for resources only to some of those. */
    private Audience audienceFor(App app, VerifiedToken subject, Audience asked, String issuer) {
        if (subject.audience().equals(List.of(issuer))) {
            return asked;
        }
        return resources.within(
                app, Futures.await(resources.named(app, subject.audience())).ids(), asked, false);
    }

    /** Third parties cannot take a token to a resource that the user has never allowed them. */
    private void requireConsent(App app, Liveness.Holder holder, Scopes needed) {
        if (Optional.ofNullable(holder.grant().clientId())
                .flatMap(id -> clients.get(app.id(), id))
                .filter(origin -> !origin.settings().firstParty()
                        && !consents.covers(holder.signedIn().user(), origin, needed))
                .isPresent()) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_TARGET, "The user has not consented to that resource.");
        }
    }

    private static Scopes scopesFor(
            Client client, VerifiedToken subject, Audience audience, @Nullable Scopes requested) {
        Scopes held = audience.narrow(subject.get("scope", Scopes::new))
                .without(Scopes.of(Scopes.ACCOUNT, Scopes.OFFLINE_ACCESS));
        Scopes allowed =
                client.hasDefaultScopes() ? held : held.within(client.settings().scope());
        if (requested != null && !allowed.containsAll(requested)) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_SCOPE,
                    "An exchange cannot give: " + requested.without(allowed).value());
        }
        return requireNonNullElse(requested, allowed);
    }

    /** Section 4.1: earlier actors are nested inside the present one. */
    private static ObjectNode carriedOver(Client client, ObjectNode claims, Scopes scopes) {
        if (!claims.at("/act".repeat(MAX_ACTORS)).isMissingNode()) {
            throw refuse("has been exchanged too often");
        }
        ObjectNode actor = claims.objectNode().put("sub", client.id().value());
        Optional.ofNullable(claims.remove("act")).ifPresent(earlier -> actor.set("act", earlier));
        if (!client.settings().firstParty()) {
            claims.retain(Stream.concat(
                            FOR_EVERY_ACTOR.stream(), Stream.of(Scopes.ROLES).filter(scopes::contains))
                    .toList());
        }
        return claims.<ObjectNode>without("cnf").set("act", actor);
    }

    /** Section 2.2.2 */
    private static OAuthRefusal refuse(String fault) {
        return new OAuthRefusal(OAuthRefusal.Code.INVALID_REQUEST, "subject_token " + fault + ".");
    }
}
