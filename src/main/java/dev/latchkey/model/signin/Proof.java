package dev.latchkey.model.signin;

import dev.latchkey.model.user.User;
import org.jspecify.annotations.Nullable;

/**
 * What following a mailed link brought about.
 *
 * @param signIn null if the link showed too little to sign anyone in
 * @param inOwnBrowser whether it was followed in the browser that asked for it
 */
public record Proof(
        User user, @Nullable Outcome signIn, @Nullable Destination next, boolean inOwnBrowser) {}
