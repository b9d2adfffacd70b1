package dev.latchkey.model.oauth;

import dev.latchkey.model.error.OAuthRefusal;
import org.jspecify.annotations.Nullable;

/** Which of the scopes that a client asks for on a user's behalf it gets. The token's reply names them (RFC 6749 section 3.3). */
public final class ScopePolicy {
    private static final Scopes OFFLINE = Scopes.of(Scopes.OFFLINE_ACCESS);

    private ScopePolicy() {}

    /** A request that names a resource and no scope asks for all that it may have there. */
    public static Scopes grantable(Client client, Audience audience, @Nullable Scopes requested) {
        Scopes allowed = audience.allowedTo(client);
        if (requested == null) {
            return audience.scopes().within(allowed);
        }
        Scopes refused = refusable(client, audience, requested).without(allowed);
        Scopes granted = withImplied(client, audience.scopes(), requested)
                .within(client.settings().allows(GrantType.REFRESH_TOKEN) ? allowed : allowed.without(OFFLINE));
        if (granted.isEmpty() && audience.isIssuer()) {
            // A reply without scopes would say that all had been granted.
            refused = requested.without(OFFLINE);
        }
        if (!refused.isEmpty()) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_SCOPE, "The client may not ask for: " + refused.value());
        }
        return granted;
    }

    /** RFC 6749 section 6. Clients repeat their first request here, so what was ignored then is ignored again. */
    public static Scopes atRefresh(Client client, Audience audience, Scopes granted, Scopes requested) {
        Scopes added = refusable(client, audience, requested.plus(granted))
                .plus(requested.within(audience.allowedTo(client)))
                .without(granted.plus(OFFLINE));
        if (!added.isEmpty()
                || (audience.isIssuer() && requested.within(granted).isEmpty() && !granted.isEmpty())) {
            throw new OAuthRefusal(OAuthRefusal.Code.INVALID_SCOPE, "A refresh cannot add scopes.");
        }
        return withImplied(client, audience.scopes(), requested).within(granted);
    }

    /** Those of a request's scopes that are refused, and not just left out, if the client may not have them. */
    private static Scopes refusable(Client client, Audience audience, Scopes requested) {
        // It was written for any server, and asks for whatever its author or this App's metadata lists.
        if (client.isSelfDescribed()) {
            return Scopes.NONE;
        }
        // OpenID Connect Core sections 3.1.2.1 and 11: scopes that mean nothing here, and offline_access, are ignored.
        Scopes understood = requested.contains(Scopes.OPENID)
                ? requested.within(Scopes.OF_A_USER.plus(audience.scopes()))
                : requested;
        // A token for a resource would not have it anyway.
        return understood.without(audience.isIssuer() ? OFFLINE : OFFLINE.plus(Scopes.of(Scopes.ACCOUNT)));
    }

    /** A client that described itself and names none of its resource's scopes needs those that it registered, or else all. */
    private static Scopes withImplied(Client client, Scopes ofResources, Scopes requested) {
        if (!client.isSelfDescribed() || !requested.within(ofResources).isEmpty()) {
            return requested;
        }
        Scopes registered = client.settings().scope().within(ofResources);
        return requested.plus(registered.isEmpty() ? ofResources : registered);
    }
}
