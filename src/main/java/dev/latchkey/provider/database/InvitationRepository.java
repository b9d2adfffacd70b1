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
        return sql.one(
                InvitationRepository::invitation,
                "SELECT * FROM organization_invitations WHERE app_id = $1 AND id = $2 AND expires_at > $3 AND "
                        + OrganizationRepository.EXISTS,
                app,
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
        return sql.list(
                InvitationRepository::invitation, """
                SELECT * FROM organization_invitations WHERE app_id = $1 AND email = $2 AND expires_at > $3 AND %s
                ORDER BY created_at DESC""".formatted(OrganizationRepository.EXISTS), app, email, now);
    }

    public void deleteTo(Organization organization, Email email) {
        delete(organization, "email", email);
    }

    public void deleteFrom(Organization organization, UserId inviter) {
        delete(organization, "invited_by", inviter);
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
        return sql.page(
                InvitationRepository::invitation,
                "organization_invitations",
                where.and("expires_at > ?", now).and(OrganizationRepository.EXISTS),
                request);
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
