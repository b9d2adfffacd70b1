package dev.latchkey.model.session;

import dev.latchkey.model.secret.Token;

public record IssuedTokens(SignedIn holder, Token accessToken, long expiresIn, Token refreshToken) {}
