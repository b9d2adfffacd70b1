-- A message is in one of three places, each with an index of its own:
--   ready      `queue` names its kind, Account, class, App and endpoint
--   scheduled  `queue` is null, and it becomes ready at `due_at`. So are the rows that exist, and those that older nodes insert
--   held       scheduled for the end of its patience, unless the hold that `hold` names ends first
ALTER TABLE outbox
    ADD COLUMN queue   text COLLATE "C",
    ADD COLUMN hold    text COLLATE "C",
    ADD COLUMN awaited text NOT NULL DEFAULT 'no';
DROP INDEX outbox_by_due;
CREATE INDEX outbox_ready ON outbox (queue, due_at) WHERE queue IS NOT NULL;
CREATE INDEX outbox_scheduled ON outbox (kind, due_at) WHERE queue IS NULL;
CREATE INDEX outbox_held ON outbox (hold, attempts, due_at DESC) WHERE hold IS NOT NULL;
CREATE INDEX outbox_by_age ON outbox (kind, (hold IS NULL), created_at);
-- Claims step over the index entries of rows that are gone, so these must not pile up in proportion to a backlog.
ALTER TABLE outbox SET (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 5000, vacuum_index_cleanup = on);

-- An endpoint that keeps failing, or a suspended Account. A row goes by itself once it holds no message.
CREATE TABLE outbox_holds (
    name     text COLLATE "C" PRIMARY KEY,
    kind     text NOT NULL,
    state    text NOT NULL,
    since    timestamptz NOT NULL,
    -- Null while its Account is suspended.
    check_at timestamptz
);
CREATE INDEX outbox_holds_by_check ON outbox_holds (kind, check_at);

-- The patience of an Account's messages starts anew at this time.
ALTER TABLE accounts ADD COLUMN resumed_at timestamptz;
-- When the tenant was last told that this endpoint has too many deliveries waiting.
ALTER TABLE webhooks ADD COLUMN overflowed_at timestamptz;

-- The bytes that an import keeps beside its file: notes, a realm, and the users who wait for theirs.
ALTER TABLE imports ADD COLUMN kept bigint NOT NULL DEFAULT 0;
-- Whichever write finds the pending list over this limit must merge all of it, and that could be a sign-in during an import. Workers
-- merge it long before.
ALTER INDEX users_by_grams SET (gin_pending_list_limit = 1048576);
