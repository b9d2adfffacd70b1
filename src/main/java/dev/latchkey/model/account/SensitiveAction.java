package dev.latchkey.model.account;

import dev.latchkey.model.oauth.ClientSettings;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.webhook.Webhook;

/** What gives access that outlasts the owner's session, or reveals secrets. The notice of each is mail.sensitive.{name}. */
public enum SensitiveAction implements WireName {
    /** A call that turns out to do none of these. */
    NONE,
    NEW_CREDENTIALS,
    CREDENTIALS_SECRET,
    NEW_CLIENT,
    CLIENT_SECRET,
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

    /** A public client has nothing to authenticate with. */
    public static SensitiveAction ofNew(ClientSettings client) {
        return NEW_CLIENT.when(!client.isPublic());
    }

    /** New keys are as good as a new secret. */
    public static SensitiveAction ofChange(ClientSettings before, ClientSettings after) {
        return CLIENT_SECRET.when((after.jwks() != null && !after.jwks().equals(before.jwks()))
                || (after.jwksUri() != null && !after.jwksUri().equals(before.jwksUri())));
    }

    public static SensitiveAction ofChange(Webhook.Subscription before, Webhook.Subscription after) {
        return WEBHOOK.when(!after.url().equals(before.url()));
    }
}
