ALTER TABLE signing_keys
    ADD COLUMN activated_at  timestamptz,
    -- No token that the key has signed lives beyond this.
    ADD COLUMN tokens_end_at timestamptz,
    -- When automatic rotation next has to look at the key.
    ADD COLUMN due_at        timestamptz;
UPDATE signing_keys SET activated_at = created_at, due_at = created_at + interval '90 days';
CREATE INDEX signing_keys_by_due ON signing_keys (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX signing_keys_by_age ON signing_keys (activated_at) WHERE state = 'active';

-- The KEK of each purpose, so that a wrong one is noticed even before it has a data key to unwrap.
CREATE TABLE keks (
    purpose text PRIMARY KEY,
    kek_id  text NOT NULL
);

CREATE INDEX events_by_age ON events (created_at);

-- What signs access tokens while the key of a newly chosen algorithm is being published.
ALTER TABLE apps ADD COLUMN former_algorithm text NOT NULL DEFAULT 'ES256';
