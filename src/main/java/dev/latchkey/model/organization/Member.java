package dev.latchkey.model.organization;

import dev.latchkey.model.user.User;
import java.time.Instant;

public record Member(User user, RoleName role, Instant createdAt) {}
