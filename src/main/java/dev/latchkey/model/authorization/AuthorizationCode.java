package dev.latchkey.model.authorization;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.oauth.CodeChallenge;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.session.GrantTerms;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

public record AuthorizationCode(
        Digest digest, AppId appId, ClientId clientId, SessionId sessionId, Details details, Instant createdAt) {
    /** What the code is bound to, and what it will be traded for. */
    public record Details(
            RedirectUri redirectUri,
            @Nullable CodeChallenge codeChallenge,
            @Nullable String nonce,
            GrantTerms terms) {}
}
