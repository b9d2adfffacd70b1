package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.ScopePolicy;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.session.GrantTerms;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Outcome;
import dev.latchkey.model.user.Identifier;
import dev.latchkey.service.session.SessionTokens;
import dev.latchkey.service.signin.PasswordSignIn;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** RFC 6749 section 4.3. It runs the same state machine as every sign-in, and has no way to answer a further step. */
@Singleton
public class PasswordGrant {
    private final PasswordSignIn signIn;
    private final SessionTokens tokens;
    private final TokenReplies replies;

    PasswordGrant(PasswordSignIn signIn, SessionTokens tokens, TokenReplies replies) {
        this.signIn = signIn;
        this.tokens = tokens;
        this.replies = replies;
    }

    public TokenReply grant(
            App app,
            Client client,
            Identifier username,
            Password password,
            @Nullable Scopes requested,
            TokenTarget target,
            Caller caller) {
        Scopes scopes = ScopePolicy.grantable(client, target.audience(), requested);
        Outcome outcome = signIn.signIn(app, username, password, caller);
        if (outcome instanceof Outcome.Waiting waiting) {
            throw new OAuthRefusal(
                    OAuthRefusal.Code.INVALID_GRANT,
                    "The sign-in " + waiting.step().wireName()
                            + ", which this grant cannot do. Use the authorization code grant.");
        }
        SignedIn holder = ((Outcome.Complete) outcome).signedIn();
        return replies.of(
                tokens.issueFirst(
                        holder,
                        client,
                        GrantId.random(),
                        GrantTerms.of(holder.session(), scopes, null, target),
                        target),
                client,
                null);
    }
}
