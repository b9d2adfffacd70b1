package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.SearchText;
import dev.latchkey.model.user.Metadata;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Singleton
public class OrganizationRepository {
    /** For a row that has an organization_id. */
    static final String EXISTS =
            "EXISTS (SELECT FROM organizations o WHERE o.id = organization_id AND o.app_id IS NOT NULL)";

    private static final String BY_ID = "SELECT * FROM organizations WHERE app_id = $1 AND id = $2";

    private final Sql sql;
    private final SearchTexts searchTexts;

    OrganizationRepository(Sql sql, SearchTexts searchTexts) {
        this.sql = sql;
        this.searchTexts = searchTexts;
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
                SearchTexts.of(organization),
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

    /** Those whose name is the query come first. */
    public Page<Organization> page(AppId app, @Nullable SearchText query, PageRequest request) {
        if (query == null) {
            return sql.page(OrganizationRepository::organization, "organizations", Where.inApp(app), request);
        }
        searchTexts.updateOrganizations(app);
        String exact = SearchTexts.of(query.words());
        List<String> patterns = query.words().stream().map(Where::containing).toList();
        Where same = Where.inApp(app).and("search_text = ?", exact);
        Where similar = Where.inApp(app).and("search_text <> ? AND search_text LIKE ALL (?)", exact, patterns);
        return RankedPages.page(
                        List.of(
                                page -> sql.page(row -> row, "organizations", same, page),
                                page -> patterns.isEmpty()
                                        ? Page.of(List.of())
                                        : sql.page(row -> row, "organizations", similar, page)),
                        request)
                .map(OrganizationRepository::organization);
    }

    /** Takes it out of its App, where every query looks for it, until its members and invitations are deleted. */
    public void detach(Organization organization) {
        sql.update("""
                WITH keys AS (DELETE FROM api_keys WHERE app_id = $1 AND organization_id = $2)
                UPDATE organizations SET app_id = NULL, name = id, search_text = ' ', public_metadata = '{}', private_metadata = '{}'
                WHERE app_id = $1 AND id = $2""", organization.appId(), organization.id());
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
