package dev.latchkey.service.oauth;

import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.Scopes;

/** Which of the scopes that a client asks for on a user's behalf it gets. */
public final class ScopePolicy {
    private ScopePolicy() {}

    public static Scopes grantable(Client client, Scopes requested) {
        Scopes allowed = client.settings().allowedScopes();
        // OpenID Connect Core sections 3.1.2.1 and 11: scopes that mean nothing here, and offline_access, are ignored.
        Scopes understood = requested.contains(Scopes.OPENID) ? requested.within(Scopes.OF_A_USER) : requested;
        Scopes offline = Scopes.of(Scopes.OFFLINE_ACCESS);
        Scopes refused = understood.without(allowed).without(offline);
        if (!refused.isEmpty()) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_SCOPE, "The client may not ask for: " + refused.value());
        }
        return requested.within(client.settings().allows(GrantType.REFRESH_TOKEN) ? allowed : allowed.without(offline));
    }
}
