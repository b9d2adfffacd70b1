package dev.latchkey.model.oauth;

import dev.latchkey.model.secret.Token;

/** A DPoP header as it arrived, with the request that it must be about (RFC 9449 section 4). */
public record DpopProof(Token jwt, String method, String url) {}
