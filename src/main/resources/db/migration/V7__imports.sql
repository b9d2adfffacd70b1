ALTER TABLE users
    ADD COLUMN external_id text,
    -- The import that made the user. Another file may bring what that one lacked.
    ADD COLUMN import_id   text,
    -- Whether it was a file of hashes alone, so that the profile is still to come.
    ADD COLUMN bare        boolean NOT NULL DEFAULT false;
CREATE UNIQUE INDEX users_external_id ON users (app_id, external_id) WHERE external_id IS NOT NULL;

CREATE TABLE imports (
    id          text PRIMARY KEY,
    app_id      text NOT NULL REFERENCES apps ON DELETE CASCADE,
    status      text NOT NULL,
    dry_run     boolean NOT NULL,
    size        bigint NOT NULL DEFAULT 0,
    -- Encrypted, and erased together with the file.
    options     text,
    -- How many rows of the file are settled. A batch commits only if it is the one that moves this on.
    position    bigint NOT NULL DEFAULT 0,
    tally       jsonb NOT NULL,
    lease_until timestamptz NOT NULL,
    -- When the file of a preview, or of an upload that broke off, is deleted.
    held_until  timestamptz,
    created_at  timestamptz NOT NULL,
    expires_at  timestamptz NOT NULL
);
CREATE INDEX imports_by_app ON imports (app_id, created_at, id);
CREATE INDEX imports_by_lease ON imports (lease_until) WHERE status = 'running';
CREATE INDEX imports_by_hold ON imports (held_until) WHERE held_until IS NOT NULL;
CREATE INDEX imports_by_expiry ON imports (expires_at);

CREATE TABLE import_chunks (
    import_id text NOT NULL REFERENCES imports ON DELETE CASCADE,
    number    integer NOT NULL,
    content   bytea NOT NULL,
    PRIMARY KEY (import_id, number)
);
-- Ciphertext does not compress.
ALTER TABLE import_chunks ALTER content SET STORAGE EXTERNAL;

CREATE TABLE import_notes (
    import_id text NOT NULL REFERENCES imports ON DELETE CASCADE,
    is_error  boolean NOT NULL,
    number    bigint GENERATED ALWAYS AS IDENTITY,
    row       bigint NOT NULL,
    message   text NOT NULL,
    PRIMARY KEY (import_id, is_error, number)
);

-- What a dry run would have written, so that it finds the same repeats as a real one.
CREATE TABLE import_keys (
    import_id text NOT NULL REFERENCES imports ON DELETE CASCADE,
    digest    text NOT NULL,
    PRIMARY KEY (import_id, digest)
);

CREATE TABLE migration_hooks (
    app_id  text PRIMARY KEY REFERENCES apps ON DELETE CASCADE,
    url     text NOT NULL,
    secrets text NOT NULL
);
