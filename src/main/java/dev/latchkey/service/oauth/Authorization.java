package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.authorization.AuthorizationCode;
import dev.latchkey.model.authorization.AuthorizationRequest;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.oauth.Prompt;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.Assurance;
import dev.latchkey.model.session.GrantTerms;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.AuthorizationCodeRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.UnverifiedJwt;
import dev.latchkey.service.session.BrowserSessions;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides what an authorization request needs next, and issues its code. */
@Singleton
public class Authorization {
    /** How long a spent code is remembered, so that a replay can revoke what it produced. */
    private static final Duration CODE_MEMORY = Duration.ofDays(1);

    /** Time enough to read the consent page. After it, opening the request's URL again needs another sign-in. */
    private static final Duration FRESH_FOR = Duration.ofMinutes(5);

    private final AuthorizationCodeRepository codes;
    private final Consents consents;
    private final BrowserSessions sessions;
    private final KeyStorage keys;
    private final Transactions transactions;
    private final Clock clock;
    private final PushedRequests pushed;

    Authorization(
            AuthorizationCodeRepository codes,
            Consents consents,
            BrowserSessions sessions,
            KeyStorage keys,
            Transactions transactions,
            Clock clock,
            PushedRequests pushed) {
        this.pushed = pushed;
        this.codes = codes;
        this.consents = consents;
        this.sessions = sessions;
        this.keys = keys;
        this.transactions = transactions;
        this.clock = clock;
    }

    public sealed interface Decision {
        /** With again, the browser's present session will not do. */
        record SignIn(boolean again) implements Decision {}

        record AskConsent(SignedIn holder) implements Decision {}

        record Code(Secret code) implements Decision {}
    }

    public Decision decide(App app, AuthorizationRequest request, @Nullable SignedIn holder) {
        return decide(app, request, holder, null);
    }

    /** The user said yes on the consent page. */
    public Decision approve(App app, AuthorizationRequest request, SignedIn holder, Caller caller) {
        holder.requireInPerson();
        return decide(app, request, holder, caller.as(Actor.user(holder.user().id())));
    }

    /** The inner request object, which is refused, may be the only place that says how to send the refusal. */
    public Optional<String> peekInto(Token requestObject, String parameter) {
        return UnverifiedJwt.claim(requestObject, parameter);
    }

    private Decision decide(
            App app, AuthorizationRequest request, @Nullable SignedIn holder, @Nullable Caller approver) {
        List<String> subjects = requiredSubjects(app, request);
        boolean silent = request.prompts().contains(Prompt.NONE);
        if (holder == null || needsSignIn(request, holder, subjects)) {
            if (silent || (holder != null && isFresh(request, holder))) {
                throw new OAuthRefusal(
                        OAuthRefusal.Code.LOGIN_REQUIRED,
                        holder == null ? "Nobody is signed in." : "The user that the request asks for must sign in.");
            }
            return new Decision.SignIn(holder != null);
        }
        requireEssentialAcr(request, holder);
        if (approver == null && needsConsent(request, holder)) {
            if (silent) {
                throw new OAuthRefusal(OAuthRefusal.Code.CONSENT_REQUIRED, "The user has not consented.");
            }
            return new Decision.AskConsent(holder);
        }
        return transactions.get(() -> {
            sessions.requireStillHeld(holder);
            if (approver != null) {
                consents.grant(holder.user(), request.client(), request.toConsentTo(), approver);
            }
            return issueCode(request, holder);
        });
    }

    private boolean needsSignIn(AuthorizationRequest request, SignedIn holder, List<String> subjects) {
        if (!subjects.stream().allMatch(holder.user().id().value()::equals)) {
            return true;
        }
        Integer maxAge = request.maxAge();
        boolean tooOld = maxAge != null
                && !clock.instant().isBefore(holder.session().authenticatedAt().plusSeconds(maxAge));
        // These two only choose a page, so any sign-in since then will do, as for a tab that wakes up late.
        boolean pageWanted = !Collections.disjoint(request.prompts(), Set.of(Prompt.SELECT_ACCOUNT, Prompt.CREATE))
                && holder.session().authenticatedAt().isBefore(request.startedAt());
        return !isFresh(request, holder)
                && (tooOld
                        || pageWanted
                        || isTooWeak(request, holder)
                        || request.prompts().contains(Prompt.LOGIN));
    }

    private static boolean isTooWeak(AuthorizationRequest request, SignedIn holder) {
        return request.asksForSecondFactor() && Assurance.of(holder.session().methods()) != Assurance.MULTI_FACTOR;
    }

    private boolean isFresh(AuthorizationRequest request, SignedIn holder) {
        Instant signedInAt = holder.session().authenticatedAt();
        return !signedInAt.isBefore(request.startedAt()) && clock.instant().isBefore(signedInAt.plus(FRESH_FOR));
    }

    /** OpenID Connect Core sections 3.1.2.1 (id_token_hint) and 5.5.1 (a sub with a value). */
    private List<String> requiredSubjects(App app, AuthorizationRequest request) {
        Token hint = request.idTokenHint();
        try {
            String hinted = hint == null
                    ? null
                    : keys.of(app).verifyAtAnyAge(hint, TokenType.ID).text("sub");
            return Stream.of(
                            hinted,
                            request.claims() == null ? null : request.claims().subject())
                    .filter(Objects::nonNull)
                    .toList();
        } catch (Refusal refusal) {
            throw refusal.problem() == Problem.INVALID_TOKEN
                    ? new OAuthRefusal(
                            OAuthRefusal.Code.INVALID_REQUEST, "id_token_hint is not an ID token of this issuer.")
                    : refusal;
        }
    }

    /** OpenID Connect Core section 5.5.1.1 */
    private static void requireEssentialAcr(AuthorizationRequest request, SignedIn holder) {
        List<String> essential =
                request.claims() == null ? List.of() : request.claims().essentialAcr();
        if (!essential.isEmpty() && (Assurance.leastOf(essential).isEmpty() || isTooWeak(request, holder))) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.UNMET_AUTHENTICATION_REQUIREMENTS,
                    "The sign-in does not meet the essential acr.");
        }
    }

    private boolean needsConsent(AuthorizationRequest request, SignedIn holder) {
        return !request.client().settings().firstParty()
                && (request.prompts().contains(Prompt.CONSENT)
                        || couldBeAnyProgram(request)
                        || !consents.covers(holder.user(), request.client(), request.toConsentTo()));
    }

    /** RFC 8252 section 8.6: any program on the user's device can claim to be such a client. */
    private static boolean couldBeAnyProgram(AuthorizationRequest request) {
        return request.client().isSelfDescribed()
                && request.client().settings().isPublic()
                && !request.callback().uri().isHttps();
    }

    private Decision issueCode(AuthorizationRequest request, SignedIn holder) {
        if (request.pushed() != null) {
            pushed.spend(holder.app().id(), request.pushed());
        }
        Secret code = Secret.generate("");
        Instant now = clock.instant();
        Session session = holder.session();
        GrantTerms terms = GrantTerms.of(
                session,
                request.scopes(),
                request.claims() == null ? null : request.claims().claims(),
                request.target());
        AuthorizationCode.Details details = new AuthorizationCode.Details(
                request.callback().uri(), request.codeChallenge(), request.nonce(), terms);
        sessions.recordUse(holder);
        codes.insert(
                new AuthorizationCode(
                        code.digest(), session.appId(), request.client().id(), session.id(), details, now),
                now.plus(CODE_MEMORY));
        return new Decision.Code(code);
    }
}
