package dev.latchkey.controller.view;

import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.user.Email;
import jakarta.validation.constraints.NotNull;
import org.jspecify.annotations.Nullable;

/** The bodies of the routes for members and invitations, which are the same for the tenant and for a member whose role allows them. */
public final class MemberRoutes {
    private MemberRoutes() {}

    public record RoleChange(@NotNull RoleName role) {}

    public record NewMemberInvitation(
            @NotNull Email email, @Nullable RoleName role) {
        public RoleName roleOrMember() {
            return requireNonNullElse(role, RoleName.MEMBER);
        }
    }
}
