package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ChallengeId;
import dev.latchkey.model.id.OrganizationId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.organization.Organization;
import dev.latchkey.model.organization.OrganizationInvitation;
import dev.latchkey.model.organization.RoleName;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.User;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Invitations to organizations. Each is deleted through its challenge, which takes the mailed link along. */
@Singleton
public class InvitationRepository {
    /** Its sender could still send it: they are neither deleted nor barred, and {@link Membership#mayAssign} holds for their present role. */
    private static final String OPEN = """
            expires_at > ? AND (invited_by IS NULL OR EXISTS (
                SELECT FROM memberships m JOIN users u ON u.id = m.user_id AND u.app_id = m.app_id
                LEFT JOIN organization_roles own ON own.app_id = m.app_id AND own.name = m.role
                LEFT JOIN organization_roles given ON given.app_id = m.app_id AND given.name = i.role
                WHERE m.organization_id = i.organization_id AND m.user_id = i.invited_by
                  AND NOT u.banned AND (u.expires_at IS NULL OR u.expires_at > ?)
                  AND (m.role = 'admin' OR (i.role <> 'admin' AND own.permissions
                    @> array_append(coalesce(given.permissions, '{org:members:read}'), 'org:members:manage')))))""";

    private static final String TABLE = "organization_invitations i";

    private final Sql sql;

    InvitationRepository(Sql sql) {
        this.sql = sql;
    }

    public void insert(AppId app, OrganizationInvitation invitation) {
        sql.update(
                """
                INSERT INTO organization_invitations (app_id, id, organization_id, email, role, invited_by, created_at, expires_at)
                VALUES ($1, $2, $3, $4, $5, $6, $7, $8)""",
                app,
                invitation.id(),
                invitation.organizationId(),
                invitation.email(),
                invitation.role(),
                invitation.invitedBy(),
                invitation.createdAt(),
                invitation.expiresAt());
    }

    public Optional<OrganizationInvitation> find(AppId app, ChallengeId id, Instant now) {
        return list(Where.inApp(app).and("id = ?", id), now).stream().findFirst();
    }

    /** Also one that does not work because of its sender. */
    public Optional<OrganizationInvitation> findToRevoke(Organization organization, ChallengeId id, Instant now) {
        return sql.one(
                InvitationRepository::invitation,
                "SELECT * FROM organization_invitations WHERE app_id = $1 AND organization_id = $2 AND id = $3 AND expires_at > $4",
                organization.appId(),
                organization.id(),
                id,
                now);
    }

    public Page<OrganizationInvitation> pageIn(Organization organization, Instant now, PageRequest request) {
        return page(Where.inApp(organization.appId()).and("organization_id = ?", organization.id()), now, request);
    }

    public Page<OrganizationInvitation> pageFor(User user, Instant now, PageRequest request) {
        return page(Where.inApp(user.appId()).and("email = ?", user.email()), now, request);
    }

    /** Newest first. */
    public List<OrganizationInvitation> allTo(AppId app, Email email, Instant now) {
        return list(Where.inApp(app).and("email = ?", email), now);
    }

    public void deleteTo(Organization organization, Email email) {
        delete(organization, "email", email);
    }

    public void deleteFrom(Organization organization, UserId inviter) {
        delete(organization, "invited_by", inviter);
    }

    public void deleteFrom(User inviter) {
        sql.update("""
                DELETE FROM challenges WHERE app_id = $1 AND id IN (
                    SELECT i.id FROM memberships m JOIN organization_invitations i USING (organization_id)
                    WHERE m.user_id = $2 AND i.invited_by = $2)""", inviter.appId(), inviter.id());
    }

    /** Those to this role, or from a member who has it, that no longer work. */
    public void deleteLapsed(AppId app, RoleName role, Instant now) {
        Where lapsed = Where.inApp(app)
                .and(
                        "(role = ? OR EXISTS (SELECT FROM memberships m WHERE m.organization_id = i.organization_id AND m.user_id = i.invited_by AND m.role = ?))",
                        role,
                        role)
                .and("NOT (" + OPEN + ")", now, now);
        sql.update(
                "DELETE FROM challenges WHERE id = ANY(ARRAY(SELECT id FROM " + TABLE + lapsed.sql() + "))",
                lapsed.parameters());
    }

    private void delete(Organization organization, String column, TextValue value) {
        sql.update(
                "DELETE FROM challenges WHERE app_id = $1 AND id IN (SELECT id FROM organization_invitations WHERE organization_id = $2 AND "
                        + column + " = $3)",
                organization.appId(),
                organization.id(),
                value);
    }

    private Page<OrganizationInvitation> page(Where where, Instant now, PageRequest request) {
        return sql.page(InvitationRepository::invitation, TABLE, open(where, now), request);
    }

    private List<OrganizationInvitation> list(Where where, Instant now) {
        Where open = open(where, now);
        return sql.list(
                InvitationRepository::invitation,
                "SELECT * FROM " + TABLE + open.sql() + " ORDER BY created_at DESC",
                open.parameters());
    }

    private static Where open(Where where, Instant now) {
        return where.and(OPEN, now, now).and(OrganizationRepository.EXISTS);
    }

    private static OrganizationInvitation invitation(Columns row) {
        return new OrganizationInvitation(
                row.value("id", ChallengeId::new),
                row.value("organization_id", OrganizationId::new),
                row.value("email", Email::new),
                row.value("role", RoleName::new),
                row.optional("invited_by", UserId::new),
                row.time("created_at"),
                row.time("expires_at"));
    }
}
