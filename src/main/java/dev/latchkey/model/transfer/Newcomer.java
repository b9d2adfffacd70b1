package dev.latchkey.model.transfer;

import dev.latchkey.model.factor.TotpSecret;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.model.user.User;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A user as one row of a file has them.
 *
 * @param user null for a row that only adds to an earlier one, which it names by its external id
 * @param member set if the roles that they inherit at Keycloak are still to come
 * @param bare whether it is from a file of hashes alone
 */
public record Newcomer(
        long row,
        @Nullable ExternalId externalId,
        @Nullable User user,
        boolean bare,
        List<ExternalIdentity> identities,
        @Nullable TotpSecret totp,
        boolean emailFactor,
        @Nullable PasswordHash passwordHash,
        Realm.@Nullable Member member) {}
