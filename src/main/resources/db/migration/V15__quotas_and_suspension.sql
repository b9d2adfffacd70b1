-- `quotas` holds what the operator has set for one Account, in place of the server's defaults. The rows that exist take the first
-- default below, without a rewrite, and so have no limits. Later ones take the second, also when an older node makes them.
ALTER TABLE accounts
    ADD COLUMN suspended_at timestamptz,
    ADD COLUMN quotas jsonb NOT NULL DEFAULT '{
        "apps": "unlimited", "mail_to_strangers": "unlimited", "stored_imports": "unlimited",
        "waiting_deliveries": "unlimited", "sessions_per_user": "unlimited", "imported_hash_cost": "unlimited"}';
ALTER TABLE accounts ALTER COLUMN quotas SET DEFAULT '{}';
CREATE INDEX accounts_suspended ON accounts (id) WHERE suspended_at IS NOT NULL;
CREATE INDEX accounts_by_age ON accounts (created_at, id);

-- The last address that the user has shown to be theirs, which `email_verified` does not say, since a tenant can set that. The
-- users that exist take the empty text, which stands for the address that they have, if it is verified.
ALTER TABLE users ADD COLUMN proven_email text DEFAULT '';
ALTER TABLE users ALTER COLUMN proven_email DROP DEFAULT;

-- A day's mail to strangers that nobody has answered. It belongs to the Account, so deleting an App gives nothing back.
CREATE TABLE stranger_mails (
    id         text PRIMARY KEY,
    account_id text NOT NULL REFERENCES accounts ON DELETE CASCADE,
    share      text NOT NULL,
    -- Digests of the App that it was asked for at, whose deletion gives nothing back, and of the user or IP address that asked.
    origin     text NOT NULL,
    sender     text,
    -- A digest of the address.
    recipient  text NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX stranger_mails_by_share ON stranger_mails (account_id, expires_at, share);
CREATE INDEX stranger_mails_by_recipient ON stranger_mails (recipient);
CREATE INDEX stranger_mails_by_expiry ON stranger_mails (expires_at);
