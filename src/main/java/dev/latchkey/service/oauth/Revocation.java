package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.session.Liveness;
import dev.latchkey.service.session.SessionTokens;
import dev.latchkey.service.session.Sessions;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** RFC 7009 */
@Singleton
public class Revocation {
    private final KeyStorage keys;
    private final GrantRepository grants;
    private final Sessions sessions;
    private final Liveness liveness;
    private final Transactions transactions;

    Revocation(
            KeyStorage keys, GrantRepository grants, Sessions sessions, Liveness liveness, Transactions transactions) {
        this.keys = keys;
        this.grants = grants;
        this.sessions = sessions;
        this.liveness = liveness;
        this.transactions = transactions;
    }

    /** A refresh token takes its whole grant along. An invalid token is no error (section 2.2), and gives false. */
    public boolean revoke(App app, Client client, Token offered) {

        VerifiedToken token;
        try {
            token = keys.verify(app, offered, TokenType.ACCESS, TokenType.CREDENTIALS, TokenType.REFRESH);
        } catch (Refusal refusal) {
            if (refusal.problem() != Problem.INVALID_TOKEN) {
                throw refusal;
            }
            return false;
        }
        if (token.type() == TokenType.REFRESH) {
            grants.find(app.id(), token.get(SessionTokens.GRANT, GrantId::new)).ifPresent(grant -> {
                requireOwn(client, grant.clientId());
                sessions.endGrant(app.id(), grant.id());
            });
        } else {
            requireOwn(client, token.get("client_id", ClientId::new));
            transactions.run(() -> liveness.revoke(app, token));
        }
        return true;
    }

    /** Section 2.1 */
    private static void requireOwn(Client client, @Nullable ClientId holder) {
        if (!client.id().equals(holder)) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_GRANT, "The token was issued to another client.");
        }
    }
}
