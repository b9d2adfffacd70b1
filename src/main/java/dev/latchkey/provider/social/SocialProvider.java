package dev.latchkey.provider.social;

import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Trip;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.turns.Owner;
import org.jspecify.annotations.Nullable;

/** How one kind of provider really behaves. Its calls throw {@link ProviderFailure}. */
public interface SocialProvider {
    /** What every step of a round trip needs to know. */
    record Visit(Owner owner, Connection connection, String redirectUri, Trip trip) {}

    /**
     * What the browser brought back.
     *
     * @param issuer the iss parameter of RFC 9207
     * @param user Apple's unsigned JSON with the person's name
     */
    record Return(
            Secret code, @Nullable String issuer, @Nullable String user) {}

    String authorizationUrl(Visit visit, Token state);

    SocialProfile identify(Visit visit, Secret clientSecret, Return returned);
}
