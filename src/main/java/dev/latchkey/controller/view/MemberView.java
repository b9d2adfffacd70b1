package dev.latchkey.controller.view;

import dev.latchkey.model.id.UserId;
import dev.latchkey.model.organization.Member;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "Member")
public record MemberView(
        UserId userId, RoleName role, Email email, @Nullable String name, Instant createdAt) {
    public static MemberView of(Member member) {
        User user = member.user();
        return new MemberView(
                user.id(),
                member.role(),
                user.email(),
                user.profile().fullName().orElse(null),
                member.createdAt());
    }
}
