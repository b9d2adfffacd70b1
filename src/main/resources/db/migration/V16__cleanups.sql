-- What is deleted is first only marked, and its rows go in batches. Until then an App, an Account or a client has a time here.
ALTER TABLE apps ADD COLUMN deleted_at timestamptz;
ALTER TABLE clients ADD COLUMN deleted_at timestamptz;
-- A deleted Account has no owner, who can so be deleted at once.
ALTER TABLE accounts ADD COLUMN deleted_at timestamptz, ALTER owner_id DROP NOT NULL;

-- These are taken out of their App instead. That hides them from every query, also an older node's, and frees their unique names.
ALTER TABLE users ALTER app_id DROP NOT NULL;
ALTER TABLE organizations ALTER app_id DROP NOT NULL;
ALTER TABLE webhooks ALTER app_id DROP NOT NULL;
ALTER TABLE imports ALTER app_id DROP NOT NULL;

-- Sessions and clean-ups are numbered from one sequence, so that no clock decides which sessions began before a clean-up.
CREATE SEQUENCE serials;
ALTER TABLE sessions ADD COLUMN serial bigint NOT NULL DEFAULT 0;
ALTER TABLE sessions ALTER serial SET DEFAULT nextval('serials');

-- It has no foreign key, since a clean-up must outlive what it deletes.
CREATE TABLE cleanups (
    id         bigint PRIMARY KEY DEFAULT nextval('serials'),
    account_id text NOT NULL,
    app_id     text NOT NULL,
    kind       text NOT NULL,
    subject    text NOT NULL,
    details    jsonb NOT NULL,
    -- The id of the last row that it has dealt with, where the rows stay.
    position   text NOT NULL DEFAULT '',
    created_at timestamptz NOT NULL,
    due_at     timestamptz NOT NULL
);
CREATE INDEX cleanups_by_subject ON cleanups (subject, app_id);
CREATE INDEX cleanups_by_account ON cleanups (account_id, due_at);

DROP INDEX sessions_by_app;
CREATE INDEX sessions_by_app ON sessions (app_id, id);
CREATE INDEX device_codes_by_client ON device_codes (app_id, client_id);
CREATE INDEX registration_tokens_by_expiry ON registration_tokens (expires_at);
