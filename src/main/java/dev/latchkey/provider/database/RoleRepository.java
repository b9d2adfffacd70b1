package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.organization.OrganizationRole;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

@Singleton
public class RoleRepository {
    private final Sql sql;

    RoleRepository(Sql sql) {
        this.sql = sql;
    }

    public List<OrganizationRole> all(AppId app) {
        return sql.list(RoleRepository::role, "SELECT * FROM organization_roles WHERE app_id = $1 ORDER BY name", app);
    }

    /** Holds the role until the transaction that assigns it has committed, so that it is not deleted in between. */
    public Optional<OrganizationRole> hold(AppId app, RoleName name) {
        return sql.one(
                RoleRepository::role,
                "SELECT * FROM organization_roles WHERE app_id = $1 AND name = $2 FOR KEY SHARE",
                app,
                name);
    }

    public void put(AppId app, OrganizationRole role) {
        sql.update(
                "INSERT INTO organization_roles VALUES ($1, $2, $3) ON CONFLICT (app_id, name) DO UPDATE SET permissions = $3",
                app,
                role.name(),
                role.permissions());
    }

    public boolean delete(AppId app, RoleName name) {
        return 1 == sql.update("DELETE FROM organization_roles WHERE app_id = $1 AND name = $2", app, name);
    }

    public boolean isInUse(AppId app, RoleName name) {
        return sql.one(
                        row -> true,
                        "SELECT 1 FROM (SELECT organization_id FROM memberships WHERE app_id = $1 AND role = $2 UNION ALL SELECT organization_id FROM organization_invitations WHERE app_id = $1 AND role = $2) holders WHERE "
                                + OrganizationRepository.EXISTS + " LIMIT 1",
                        app,
                        name)
                .isPresent();
    }

    private static OrganizationRole role(Columns row) {
        return new OrganizationRole(row.value("name", RoleName::new), row.list("permissions", Permission::new));
    }
}
