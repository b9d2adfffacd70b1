package dev.latchkey.service.oauth;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.service.session.TokenRefresh;
import jakarta.inject.Singleton;

/** RFC 6749 section 6 */
@Singleton
public class RefreshTokenGrant {
    private final TokenRefresh refresh;
    private final TokenReplies replies;

    RefreshTokenGrant(TokenRefresh refresh, TokenReplies replies) {
        this.refresh = refresh;
        this.replies = replies;
    }

    public TokenReply grant(App app, TokenRefresh.Request request, Caller caller) {
        return replies.of(refresh.refresh(app, request, caller), requireNonNull(request.client()), null);
    }
}
