package dev.latchkey.model.token;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.Sealed;
import dev.latchkey.model.secret.SigningAlgorithm;

/** A signing key as the database holds it. */
public record StoredKey(
        AppId appId,
        KeyId kid,
        TokenType tokenType,
        SigningAlgorithm algorithm,
        KeyState state,
        String publicJwk,
        Sealed privateKey,
        KeyTimes times) {
    /** A retired key never comes back, so its private half is erased. */
    public StoredKey in(KeyState newState, KeyTimes newTimes) {
        return new StoredKey(
                appId,
                kid,
                tokenType,
                algorithm,
                newState,
                publicJwk,
                newState == KeyState.RETIRED ? new Sealed("") : privateKey,
                newTimes);
    }

    public boolean isActive() {
        return state == KeyState.ACTIVE;
    }

    /** Whether the two would sign the same tokens, so that only one of them can be active. */
    public boolean competesWith(StoredKey other) {
        return tokenType == other.tokenType && algorithm == other.algorithm;
    }

    /** Whether automatic rotation has published it and is going to promote it. */
    public boolean isSuccessor() {
        return state == KeyState.PASSIVE && times.activatedAt() == null && times.dueAt() != null;
    }
}
