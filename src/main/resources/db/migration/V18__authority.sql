-- Whether the owner's token needs a recent sign-in to make credentials or read secrets. Accounts from before go on without.
ALTER TABLE accounts ADD COLUMN require_recent_sign_in boolean NOT NULL DEFAULT false;
ALTER TABLE accounts ALTER require_recent_sign_in SET DEFAULT true;

-- The credentials that sent an invitation or made a registration token, which goes with them.
ALTER TABLE challenges ADD COLUMN credential_id text REFERENCES clients (credential_id) ON DELETE CASCADE;
CREATE INDEX challenges_by_credential ON challenges (credential_id) WHERE credential_id IS NOT NULL;
ALTER TABLE registration_tokens ADD COLUMN credential_id text REFERENCES clients (credential_id) ON DELETE CASCADE;
CREATE INDEX registration_tokens_by_credential ON registration_tokens (credential_id) WHERE credential_id IS NOT NULL;

CREATE INDEX sessions_by_impersonator ON sessions ((impersonation ->> 'actor')) WHERE impersonation IS NOT NULL;

-- Hashes of the addresses, usernames and ids for which the migration hook may not make a user again.
CREATE TABLE tombstones (
    app_id text NOT NULL REFERENCES apps ON DELETE CASCADE,
    digest text NOT NULL,
    PRIMARY KEY (app_id, digest)
);

-- How often a session's user has shut out whoever else may hold it.
ALTER TABLE sessions ADD COLUMN reclaims integer NOT NULL DEFAULT 0;

-- An organization's key that works only while the member who made it may manage keys. Keys from before go on without them.
ALTER TABLE api_keys ADD COLUMN ends_with_maker boolean NOT NULL DEFAULT false;

-- Whether an imported user's roles or metadata were changed here, after which the migration hook adds none.
ALTER TABLE users ADD COLUMN edited boolean NOT NULL DEFAULT false;
