package dev.latchkey.model.oauth;

import dev.latchkey.model.secret.Token;
import org.jspecify.annotations.Nullable;

/** An access token as a request shows it: under the scheme DPoP if it has a proof, and otherwise as a bearer. */
public record Presented(Token token, @Nullable DpopProof proof) {}
