package dev.latchkey.model.factor;

import dev.latchkey.model.secret.Secret;

/** What an authenticator app is set up with: the secret to type, and the otpauth URI for a QR code. */
public record TotpEnrollment(Secret secret, Secret uri) {}
