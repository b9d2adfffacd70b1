package dev.latchkey.model.account;

import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.webhook.Webhook;
import java.util.stream.Stream;

/** What gives access that outlasts the owner's session, or reveals secrets. The notice of each is mail.sensitive.{name}. */
public enum SensitiveAction implements WireName {
    /** A call that turns out to do none of these. */
    NONE,
    NEW_CREDENTIALS,
    CREDENTIALS_SECRET,
    NEW_CLIENT,
    CLIENT_SECRET,
    CLIENT_RIGHTS,
    REGISTRATION_TOKEN,
    WEBHOOK,
    API_KEY,
    KEY_IMPORT,
    PROVIDER,
    MIGRATION_HOOK,
    EXPORT,
    RECENT_SIGN_IN_OFF;

    public SensitiveAction when(boolean applies) {
        return applies ? this : NONE;
    }

    /** A public client has nothing to authenticate with, but a first-party one gets tokens without consent. */
    public static SensitiveAction ofNew(ClientSettings client) {
        return client.isPublic() ? CLIENT_RIGHTS.when(client.firstParty()) : NEW_CLIENT;
    }

    /** New keys are as good as a new secret, and so are new rights for a client whose secret one has. */
    public static SensitiveAction ofChange(ClientSettings before, ClientSettings after) {
        if ((after.jwks() != null && !after.jwks().equals(before.jwks()))
                || (after.jwksUri() != null && !after.jwksUri().equals(before.jwksUri()))) {
            return CLIENT_SECRET;
        }
        return CLIENT_RIGHTS.when((after.approved() && !before.approved())
                || (after.firstParty() && !before.firstParty())
                || Stream.of(GrantType.CLIENT_CREDENTIALS, GrantType.PASSWORD)
                        .anyMatch(grant -> after.allows(grant) && !before.allows(grant)));
    }

    public static SensitiveAction ofChange(Webhook.Subscription before, Webhook.Subscription after) {
        return WEBHOOK.when(!after.url().equals(before.url()));
    }
}
