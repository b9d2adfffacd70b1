package dev.latchkey.controller.dashboard;

import static dev.latchkey.controller.dashboard.view.Input.Kind.LINES;
import static dev.latchkey.controller.dashboard.view.Input.Kind.TEXT;

import dev.latchkey.controller.dashboard.view.Action;
import dev.latchkey.controller.dashboard.view.Card;
import dev.latchkey.controller.dashboard.view.Cell;
import dev.latchkey.controller.dashboard.view.Input;
import dev.latchkey.controller.dashboard.view.Table;
import dev.latchkey.controller.dashboard.view.View;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.organization.OrganizationRole;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.service.organization.Roles;
import jakarta.inject.Singleton;
import java.util.List;

@Singleton
class RolePages implements Routes.Area {
    private static final String LIST = "/apps/{app}/organizations/roles";
    private static final Input PERMISSIONS = LINES.of(
            "permissions",
            "Permissions",
            "One on each line: your own, such as invoices:read, or "
                    + Cell.of(Permission.BUILT_IN).text() + ".");
    private static final Inputs NEW_ROLE = Inputs.of(TEXT.of("name", "Name").needed(), PERMISSIONS);

    private final Roles roles;

    RolePages(Roles roles) {
        this.roles = roles;
    }

    public record Permissions(List<Permission> permissions) {}

    @Override
    public void addTo(Routes routes) {
        routes.form(LIST, this::list, visit -> {
                    RoleName name = visit.given().required("name", RoleName::new);
                    if (roles.all(visit.app()).stream()
                            .anyMatch(role -> role.name().equals(name))) {
                        throw Refusal.invalid("name", "is taken");
                    }
                    return put(visit, name);
                })
                .form(
                        LIST + "/{role}",
                        this::show,
                        visit -> put(visit, role(visit).name()))
                .form(
                        LIST + "/{role}/delete",
                        visit -> visit.ask(
                                "Delete the role " + role(visit).name().value() + "?",
                                "This works only while no member or invitation has it.",
                                "Delete the role"),
                        visit -> {
                            roles.delete(visit.app(), role(visit).name(), visit.caller());
                            return Result.deleted(visit.at("/organizations/roles"));
                        });
    }

    private View list(Visit visit) {
        return View.of(
                "Roles",
                "Every organization can give these to its members. The permissions appear in access tokens.",
                Card.of(Table.of(
                        roles.all(visit.app()),
                        List.of("Role", "Permissions"),
                        role -> List.of(
                                Cell.link(role.name().value(), visit.at("/organizations/roles", role.name())),
                                Cell.of(role.permissions())),
                        "")),
                Card.of("Add a role", "", visit.editor(NEW_ROLE, "Add role")));
    }

    private View show(Visit visit) {
        OrganizationRole role = role(visit);
        View view = View.of(
                "The role " + role.name().value(), "", Card.of(visit.editor(Inputs.of(PERMISSIONS), "Save", role)));
        return role.name().isBuiltIn() ? view : view.with(Action.danger("Delete", visit.here() + "/delete"));
    }

    private Result put(Visit visit, RoleName name) {
        roles.put(
                visit.app(),
                new OrganizationRole(
                        name,
                        visit.read(Inputs.of(PERMISSIONS))
                                .rest(Permissions.class)
                                .permissions()),
                visit.caller());
        return Result.saved(visit.at("/organizations/roles"));
    }

    private OrganizationRole role(Visit visit) {
        return roles.get(visit.app(), visit.id("role", RoleName::new));
    }
}
