package dev.latchkey.service.oauth;

import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Scopes;
import org.jspecify.annotations.Nullable;

/** Which of the scopes that a client asks for on a user's behalf it gets. */
public final class ScopePolicy {
    private ScopePolicy() {}

    /** A request that names a resource and no scope asks for all that it may have there (RFC 6749 section 3.3). */
    public static Scopes grantable(Client client, Audience audience, @Nullable Scopes requested) {
        Scopes allowed = audience.allowedTo(client);
        if (requested == null) {
            return audience.scopes().within(allowed);
        }
        // OpenID Connect Core sections 3.1.2.1 and 11: scopes that mean nothing here, and offline_access, are ignored.
        Scopes understood = requested.contains(Scopes.OPENID)
                ? requested.within(Scopes.OF_A_USER.plus(audience.scopes()))
                : requested;
        Scopes offline = Scopes.of(Scopes.OFFLINE_ACCESS);
        Scopes refused = understood.without(allowed).without(offline);
        if (!refused.isEmpty()) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_SCOPE, "The client may not ask for: " + refused.value());
        }
        return requested.within(client.settings().allows(GrantType.REFRESH_TOKEN) ? allowed : allowed.without(offline));
    }
}
