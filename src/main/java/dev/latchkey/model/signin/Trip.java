package dev.latchkey.model.signin;

import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.social.ProviderName;
import org.jspecify.annotations.Nullable;

/**
 * A browser's round trip to a provider.
 *
 * @param linkTo the session whose user is linking the provider, or null for a sign-in
 * @param invitation the token of the invitation from whose page it began
 */
public record Trip(
        ProviderName provider,
        Secret nonce,
        Secret codeVerifier,
        @Nullable Destination next,
        @Nullable SessionId linkTo,
        @Nullable Token invitation) {}
