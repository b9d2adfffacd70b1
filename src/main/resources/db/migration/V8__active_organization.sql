-- Neither is a foreign key: each is only a wish, which every token checks against the memberships.

-- The organization that the user has just joined by invitation. Their next sign-in takes it.
ALTER TABLE users ADD COLUMN next_organization_id text;

-- The organization that is active when one of the session's grants begins.
ALTER TABLE sessions ADD COLUMN organization_id text;
