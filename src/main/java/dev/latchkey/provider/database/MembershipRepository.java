package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.organization.Member;
import dev.latchkey.model.organization.Membership;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.OrganizationRole;
import dev.latchkey.model.organization.Permission;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

@Singleton
public class MembershipRepository {
    private static final String MEMBERSHIPS = """
            (SELECT o.*, m.user_id, m.role, m.created_at AS joined_at, r.permissions
             FROM memberships m JOIN organizations o ON o.id = m.organization_id
             LEFT JOIN organization_roles r ON r.app_id = m.app_id AND r.name = m.role) joined""";

    private static final String ONE =
            "SELECT * FROM " + MEMBERSHIPS + " WHERE app_id = $1 AND id = $2 AND user_id = $3";

    private static final String MEMBERS = """
            (SELECT m.*, m.user_id AS id FROM memberships m) members""";

    /** A deleted user's memberships stay until the clean-up has reported each. */
    private static final String USER_EXISTS =
            "EXISTS (SELECT FROM users u WHERE u.id = user_id AND u.app_id IS NOT NULL)";

    private final Sql sql;

    MembershipRepository(Sql sql) {
        this.sql = sql;
    }

    /** Refuses someone who is a member already. */
    public void insert(Organization organization, UserId user, RoleName role, Instant now) {
        sql.update(
                "INSERT INTO memberships (app_id, organization_id, user_id, role, created_at) VALUES ($1, $2, $3, $4, $5)",
                organization.appId(),
                organization.id(),
                user,
                role,
                now);
    }

    public Optional<Membership> find(AppId app, OrganizationId organization, UserId user) {
        return sql.one(MembershipRepository::membership, ONE, app, organization, user);
    }

    public CompletableFuture<Optional<Membership>> lookUp(AppId app, OrganizationId organization, UserId user) {
        return sql.lookUpOne(sql.ownerOf(app), MembershipRepository::membership, ONE, app, organization, user);
    }

    public Page<Membership> pageOf(AppId app, UserId user, PageRequest request) {
        return sql.page(
                MembershipRepository::membership, MEMBERSHIPS, Where.inApp(app).and("user_id = ?", user), request);
    }

    /** Any so many of them, in the order in which they must be locked. */
    public List<OrganizationId> organizationsOf(AppId app, UserId user, int limit) {
        return sql.list(
                row -> row.value("organization_id", OrganizationId::new),
                "SELECT * FROM (SELECT organization_id FROM memberships WHERE app_id || '' = $1 AND user_id = $2 AND "
                        + OrganizationRepository.EXISTS + " LIMIT $3) few ORDER BY 1",
                app,
                user,
                limit);
    }

    /** Locks all the organizations whose admin the user is, and finds one in which they would leave others without any. */
    public Optional<OrganizationId> lockAndFindDependingOn(AppId app, UserId user) {
        String theirs = "SELECT organization_id FROM memberships own WHERE user_id = $2 AND role || '' = 'admin'";
        sql.one(
                row -> true,
                "SELECT count(*) FROM (SELECT FROM organizations WHERE id = ANY(ARRAY(" + theirs
                        + ")) AND app_id || '' = $1 ORDER BY id FOR NO KEY UPDATE) locked",
                app,
                user);
        String others =
                "EXISTS (SELECT FROM memberships WHERE app_id = $1 AND organization_id = own.organization_id AND user_id <> $2 AND "
                        + USER_EXISTS;
        return sql.one(
                row -> row.value("organization_id", OrganizationId::new),
                theirs + " AND " + OrganizationRepository.EXISTS + " AND NOT " + others + " AND role = 'admin') AND "
                        + others + ") LIMIT 1",
                app,
                user);
    }

    public Page<Member> pageIn(Organization organization, PageRequest request) {
        Page<Columns> rows = sql.page(
                row -> row,
                MEMBERS,
                Where.inApp(organization.appId())
                        .and("organization_id = ?", organization.id())
                        .and(USER_EXISTS),
                request);
        Map<String, User> users = sql
                .list(
                        UserRepository::user,
                        "SELECT * FROM users WHERE app_id = $1 AND id = ANY($2)",
                        organization.appId(),
                        rows.map(row -> row.text("id")).data())
                .stream()
                .collect(Collectors.toMap(user -> user.id().value(), user -> user));
        return new Page<>(
                rows.data().stream()
                        .flatMap(row -> Stream.ofNullable(users.get(row.text("id")))
                                .map(user ->
                                        new Member(user, row.value("role", RoleName::new), row.time("created_at"))))
                        .toList(),
                rows.nextCursor());
    }

    /** With a role, whether another member has that one. */
    public boolean hasOtherThan(Membership membership, @Nullable RoleName role) {
        Organization organization = membership.organization();
        Where where = Where.inApp(organization.appId())
                .and("organization_id = ? AND user_id <> ?", organization.id(), membership.userId())
                .and(USER_EXISTS)
                .andIfGiven("role = ?", role);
        return sql.one(row -> true, "SELECT 1 FROM memberships" + where.sql() + " LIMIT 1", where.parameters())
                .isPresent();
    }

    public void setRole(Membership membership, RoleName role) {
        sql.update(
                "UPDATE memberships SET role = $4 WHERE app_id = $1 AND organization_id = $2 AND user_id = $3",
                membership.organization().appId(),
                membership.organization().id(),
                membership.userId(),
                role);
    }

    public void delete(Membership membership) {
        sql.update(
                "DELETE FROM memberships WHERE app_id = $1 AND organization_id = $2 AND user_id = $3",
                membership.organization().appId(),
                membership.organization().id(),
                membership.userId());
    }

    private static Membership membership(Columns row) {
        RoleName name = row.value("role", RoleName::new);
        return new Membership(
                OrganizationRepository.organization(row),
                row.value("user_id", UserId::new),
                row.isNull("permissions")
                        ? OrganizationRole.builtIn(name)
                        : new OrganizationRole(name, row.list("permissions", Permission::new)),
                row.time("joined_at"));
    }
}
