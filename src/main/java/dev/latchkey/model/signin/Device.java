package dev.latchkey.model.signin;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.secret.Digest;
import org.jspecify.annotations.Nullable;

/**
 * The browser behind a request to a hosted page, by the hashes of its cookies.
 *
 * @param session that of the session cookie, if the browser has one
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Device(
        Digest id, @Nullable Digest session, @Nullable Destination next) {}
