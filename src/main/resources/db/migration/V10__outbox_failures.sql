-- The different causes for which a message's tries have failed, so that each is reported once and not at every try.
ALTER TABLE outbox ADD COLUMN failures text[] NOT NULL DEFAULT '{}';
