-- `quotas` holds what the operator has set for one Account, in place of the server's defaults. The rows that exist take the first
-- default below, without a rewrite, and so have no limits. Later ones take the second, also when an older node makes them.
ALTER TABLE accounts
    ADD COLUMN suspended_at timestamptz,
    ADD COLUMN quotas jsonb NOT NULL DEFAULT '{
        "apps": "unlimited", "mail_to_strangers": "unlimited", "stored_imports": "unlimited",
        "waiting_deliveries": "unlimited", "sessions_per_user": "unlimited", "imported_hash_cost": "unlimited"}';
ALTER TABLE accounts ALTER COLUMN quotas SET DEFAULT '{}';
CREATE INDEX accounts_suspended ON accounts (id) WHERE suspended_at IS NOT NULL;
