package dev.latchkey.model.signin;

import dev.latchkey.model.user.User;
import org.jspecify.annotations.Nullable;

/**
 * What following a mailed link brought about.
 *
 * @param signIn null unless the link was followed in the browser that asked for it, whose sign-in then goes on
 */
public record Proof(
        User user, @Nullable Outcome signIn, @Nullable Destination next) {}
