package dev.latchkey.model.social;

import dev.latchkey.model.user.Profile;

public record SocialProfile(ExternalIdentity identity, boolean emailVerified, Profile profile) {}
