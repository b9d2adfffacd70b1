package dev.latchkey.model.signin;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.latchkey.model.secret.Digest;
import org.jspecify.annotations.Nullable;

/**
 * The device behind a request, by the hashes of the secrets that it holds.
 *
 * @param id that of a browser at the hosted pages; a caller of the API has none
 * @param session that of the session cookie
 * @param trust that of the token which lets it skip the second factor
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Device(
        @Nullable Digest id,
        @Nullable Digest session,
        @Nullable Digest trust,
        @Nullable Destination next) {}
