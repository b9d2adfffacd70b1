package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.authorization.AuthorizationCode;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventData;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.CodeChallenge;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.session.IssuedTokens;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.provider.database.AuthorizationCodeRepository;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.event.EventLog;
import dev.latchkey.service.session.SessionTokens;
import dev.latchkey.service.session.Sessions;
import dev.latchkey.service.session.UserAuthentication;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** RFC 6749 section 4.1.3 */
@Singleton
public class AuthorizationCodeGrant {
    private static final Duration CODE_LIFE = Duration.ofSeconds(60);

    private final AuthorizationCodeRepository codes;
    private final SessionRepository sessionRows;
    private final Sessions sessions;
    private final UserAuthentication authentication;
    private final SessionTokens tokens;
    private final TokenReplies replies;
    private final EventLog events;
    private final Transactions transactions;
    private final Clock clock;

    AuthorizationCodeGrant(
            AuthorizationCodeRepository codes,
            SessionRepository sessionRows,
            Sessions sessions,
            UserAuthentication authentication,
            SessionTokens tokens,
            TokenReplies replies,
            EventLog events,
            Transactions transactions,
            Clock clock) {
        this.codes = codes;
        this.sessionRows = sessionRows;
        this.sessions = sessions;
        this.authentication = authentication;
        this.tokens = tokens;
        this.replies = replies;
        this.events = events;
        this.transactions = transactions;
        this.clock = clock;
    }

    public record Request(
            Secret code,
            @Nullable String redirectUri,
            @Nullable Secret codeVerifier,
            TokenTarget target) {}

    public TokenReply grant(App app, Client client, Request request, Caller caller) {
        AuthorizationCode code = codes.find(
                        app.id(), client.id(), request.code().digest())
                .orElseThrow(() -> refuse("The code is unknown or is another client's."));
        if (request.redirectUri() == null || !code.details().redirectUri().is(request.redirectUri())) {
            throw refuse("redirect_uri is not the one of the authorization request.");
        }
        CodeChallenge challenge = code.details().codeChallenge();
        Secret verifier = request.codeVerifier();
        // RFC 7636 section 4.6. A verifier without a challenge means that the challenge was stripped (RFC 9700 section
        // 4.8).
        if (challenge == null ? verifier != null : verifier == null || !challenge.isAnsweredBy(verifier)) {
            throw refuse("code_verifier does not match the authorization request.");
        }
        code.details().terms().requireKeyOf(request.target());
        // Refused only after the commit, which must keep the revocation.
        IssuedTokens issued = transactions
                .get(() -> spend(app, client, code, request.target(), caller))
                .orElseThrow(() -> refuse("The code was used before."));
        return replies.of(issued, client, code.details().nonce());
    }

    private Optional<IssuedTokens> spend(
            App app, Client client, AuthorizationCode code, TokenTarget target, Caller caller) {
        Session session =
                sessionRows.lock(app.id(), code.sessionId()).orElseThrow(() -> refuse("The session has ended."));
        GrantId fresh = GrantId.random();
        GrantId owner = codes.spend(code, fresh).orElseThrow(() -> refuse("The code was revoked."));
        // RFC 6749 section 4.1.2: a replay revokes what the code produced.
        if (!owner.equals(fresh)) {
            if (sessions.endGrant(app.id(), owner)) {
                events.record(app.id(), EventType.SESSION_CODE_REUSED, EventData.of(session), caller);
            }
            return Optional.empty();
        }
        if (!clock.instant().isBefore(code.createdAt().plus(CODE_LIFE))) {
            throw refuse("The code has expired.");
        }
        SignedIn holder = authentication.holderOf(app, session).orElseThrow(() -> refuse("The session has ended."));
        return Optional.of(
                tokens.issueFirst(holder, client, fresh, code.details().terms(), target));
    }

    private static OAuthRefusal refuse(String description) {
        return new OAuthRefusal(OAuthRefusal.Code.INVALID_GRANT, description);
    }
}
