-- A search text now starts with a space and has no accents. Only the server can fold a text, so it rewrites the
-- older ones in batches, and finds them by these indexes, which end up empty.
CREATE INDEX users_with_outdated_search ON users (app_id, updated_at) WHERE search_text NOT LIKE ' %';
CREATE INDEX organizations_with_outdated_search ON organizations (app_id, name) WHERE search_text NOT LIKE ' %';
