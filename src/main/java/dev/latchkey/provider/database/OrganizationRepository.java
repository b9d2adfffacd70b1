package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.SearchText;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.Metadata;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Singleton
public class OrganizationRepository {
    private static final String BY_ID = "SELECT * FROM organizations WHERE app_id = $1 AND id = $2";

    private final Sql sql;

    OrganizationRepository(Sql sql) {
        this.sql = sql;
    }

    public void save(Organization organization) {
        Organization.Details details = organization.details();
        sql.update(
                """
                INSERT INTO organizations (app_id, id, name, search_text, public_metadata, private_metadata, created_at)
                VALUES ($1, $2, $3, $4, $5, $6, $7)
                ON CONFLICT (id) DO UPDATE SET name = $3, search_text = $4, public_metadata = $5, private_metadata = $6""",
                organization.appId(),
                organization.id(),
                details.name(),
                TypedText.fold(organization.name()),
                details.publicMetadata().json(),
                details.privateMetadata().json(),
                organization.createdAt());
    }

    public Optional<Organization> find(AppId app, OrganizationId id) {
        return sql.one(OrganizationRepository::organization, BY_ID, app, id);
    }

    /** Whatever changes its members takes this lock first, so that two admins cannot each leave counting on the other. */
    public Optional<Organization> lock(AppId app, OrganizationId id) {
        return sql.one(OrganizationRepository::organization, BY_ID + " FOR NO KEY UPDATE", app, id);
    }

    public Page<Organization> page(AppId app, @Nullable SearchText query, PageRequest request) {
        return sql.page(
                OrganizationRepository::organization,
                "organizations",
                Where.inApp(app)
                        .andIfGiven("search_text LIKE ?", query == null ? null : Where.containing(query.folded())),
                request);
    }

    public void delete(Organization organization) {
        sql.update("DELETE FROM organizations WHERE app_id = $1 AND id = $2", organization.appId(), organization.id());
    }

    static Organization organization(Columns row) {
        return new Organization(
                row.value("id", OrganizationId::new),
                row.value("app_id", AppId::new),
                new Organization.Details(
                        row.value("name", Name::new),
                        row.value("public_metadata", Metadata::new),
                        row.value("private_metadata", Metadata::new)),
                row.time("created_at"));
    }
}
