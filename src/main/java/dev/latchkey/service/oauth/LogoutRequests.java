package dev.latchkey.service.oauth;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.net.RedirectUri;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.ConsentRepository;
import dev.latchkey.provider.tokens.KeyRings;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.session.SessionTokens;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Checks a request to sign out (OpenID Connect RP-Initiated Logout section 2). */
@Singleton
public class LogoutRequests {
    private final KeyStorage keys;
    private final ClientDirectory clients;
    private final ConsentRepository consents;

    LogoutRequests(KeyStorage keys, ClientDirectory clients, ConsentRepository consents) {
        this.keys = keys;
        this.clients = clients;
        this.consents = consents;
    }

    /**
     * Who asks, and for which session.
     *
     * @param session the one that its ID token was issued in
     */
    public record Checked(
            @Nullable SessionId session, @Nullable ClientId client) {}

    public Checked check(App app, @Nullable Token idTokenHint, @Nullable ClientId clientId) {
        VerifiedToken hint = idTokenHint == null ? null : verify(keys.of(app), idTokenHint);
        ClientId id = hint == null ? clientId : hint.get("aud", ClientId::new);
        if (clientId != null && !clientId.equals(id)) {
            throw Refusal.invalid("client_id", "is not the client that id_token_hint was issued to");
        }
        if (hint != null && !hasAccess(app, hint)) {
            throw Refusal.invalid("id_token_hint", "was issued to a client that no longer has access to this user");
        }
        return new Checked(hint == null ? null : hint.get(SessionTokens.SESSION, SessionId::new), id);
    }

    /** Section 3: never to a URI that the client has not registered. */
    public RedirectUri registered(App app, @Nullable ClientId id, String uri) {
        if (id == null) {
            throw Refusal.invalid("post_logout_redirect_uri", "needs id_token_hint or client_id beside it");
        }
        if (clients.get(app.id(), id).stream()
                .flatMap(client -> client.settings().postLogoutRedirectUris().stream())
                .noneMatch(known -> known.admits(uri))) {
            throw Refusal.invalid(
                    "post_logout_redirect_uri",
                    TypedText.printable(uri, Urls.MAX_LENGTH) + " is not registered for this client");
        }
        return new RedirectUri(uri);
    }

    /** An ID token is taken at any age, so its power must end with the client's. */
    private boolean hasAccess(App app, VerifiedToken hint) {
        return clients.get(app.id(), hint.get("aud", ClientId::new))
                .filter(client -> client.settings().firstParty()
                        || consents.find(app.id(), hint.get("sub", UserId::new), client.id())
                                .isPresent())
                .isPresent();
    }

    private static VerifiedToken verify(KeyRings rings, Token hint) {
        try {
            return rings.verifyAtAnyAge(hint, TokenType.ID);
        } catch (Refusal invalid) {
            throw Refusal.invalid("id_token_hint", "is not an ID token of this issuer");
        }
    }
}
