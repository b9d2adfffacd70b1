package dev.latchkey.model.social;

import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.Profile;
import java.util.List;

/**
 * Someone as a provider describes them.
 *
 * @param verifiedEmails every address that it vouches for, where it lists several
 */
public record SocialProfile(
        ExternalIdentity identity, boolean emailVerified, Profile profile, List<Email> verifiedEmails) {
    public SocialProfile vouchedAt(List<Email> emails) {
        return new SocialProfile(identity, emailVerified, profile, emails);
    }

    /** The same person, with no address vouched for. */
    public SocialProfile unverified() {
        return new SocialProfile(identity, false, profile, List.of());
    }

    /** The same person under one of their verified addresses. */
    public SocialProfile at(Email verified) {
        return new SocialProfile(
                new ExternalIdentity(identity.provider(), identity.subject(), verified), true, profile, verifiedEmails);
    }
}
