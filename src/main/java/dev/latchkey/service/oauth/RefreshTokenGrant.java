package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.secret.Token;
import dev.latchkey.service.session.TokenRefresh;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** RFC 6749 section 6 */
@Singleton
public class RefreshTokenGrant {
    private final TokenRefresh refresh;
    private final TokenReplies replies;

    RefreshTokenGrant(TokenRefresh refresh, TokenReplies replies) {
        this.refresh = refresh;
        this.replies = replies;
    }

    public TokenReply grant(App app, Client client, Token refreshToken, @Nullable Scopes scopes, Caller caller) {
        return replies.of(
                refresh.refresh(app, new TokenRefresh.Request(refreshToken, client, scopes), caller), client, null);
    }
}
