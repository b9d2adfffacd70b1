package dev.latchkey.model.oauth;

import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import java.util.List;

/** What a client is registered with, under the names of RFC 7591 section 2. */
public record ClientSettings(
        Name clientName, List<RedirectUri> redirectUris, List<GrantType> grantTypes, Scopes scope, boolean firstParty) {

    public ClientSettings {
        redirectUris = InvalidValue.distinct("redirect_uris", redirectUris, 100);
    }

    /** The client that an App is created with. */
    public static ClientSettings firstOf(Name appName, List<RedirectUri> redirectUris) {
        List<GrantType> grants =
                List.of(GrantType.AUTHORIZATION_CODE, GrantType.REFRESH_TOKEN, GrantType.CLIENT_CREDENTIALS);
        return new ClientSettings(appName, redirectUris, grants, Scopes.OF_A_USER, true);
    }

    public static ClientSettings machine(Name name, Scopes scopes) {
        return new ClientSettings(name, List.of(), List.of(GrantType.CLIENT_CREDENTIALS), scopes, false);
    }
}
