-- A third party's grant with offline_access outlives its session, whose row stays for it until kept_until.
ALTER TABLE grants ADD COLUMN offline boolean NOT NULL DEFAULT false;
ALTER TABLE sessions ADD COLUMN kept_until timestamptz;

WITH marked AS (
    UPDATE grants g SET offline = true FROM clients c, sessions s
    WHERE c.app_id = g.app_id AND c.id = g.client_id AND s.id = g.session_id
      AND NOT c.settings @> '{"first_party": true}'
      AND 'offline_access' = ANY(string_to_array(g.terms ->> 'scopes', ' '))
      AND s.impersonation IS NULL AND s.expires_at > now()
    RETURNING g.session_id)
UPDATE sessions SET kept_until = now() + interval '90 days' WHERE id IN (SELECT session_id FROM marked);

CREATE INDEX grants_offline_by_app ON grants (app_id) WHERE offline;
DROP INDEX sessions_by_expiry;
CREATE INDEX sessions_by_expiry ON sessions (greatest(expires_at, kept_until));
