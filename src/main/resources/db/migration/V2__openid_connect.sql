-- The hash of the cookie by which a browser holds a session. Sessions of the sign-in API have none.
ALTER TABLE sessions ADD COLUMN cookie_digest text;
CREATE UNIQUE INDEX sessions_by_cookie ON sessions (cookie_digest) WHERE cookie_digest IS NOT NULL;

-- The clients to tell when the session ends. A grant can end earlier, and its client may still hold a session of its own.
ALTER TABLE sessions ADD COLUMN client_ids text[] NOT NULL DEFAULT '{}';

ALTER TABLE grants ADD COLUMN terms jsonb, ADD COLUMN created_at timestamptz;
UPDATE grants g SET created_at = s.created_at, terms = jsonb_build_object(
    'scopes', g.scopes, 'auth_time', s.authenticated_at, 'methods', s.methods)
FROM sessions s WHERE s.id = g.session_id;
ALTER TABLE grants DROP COLUMN scopes, ALTER terms SET NOT NULL, ALTER created_at SET NOT NULL;

-- The browser that began a sign-in, and where it was headed.
ALTER TABLE challenges ADD COLUMN device jsonb;
ALTER TABLE sign_in_attempts ADD COLUMN device_digest text;

ALTER TABLE challenges ADD COLUMN session_id text REFERENCES sessions ON DELETE CASCADE;
CREATE INDEX challenges_by_session ON challenges (session_id) WHERE session_id IS NOT NULL;

CREATE INDEX clients_by_age ON clients (app_id, created_at, id);

CREATE TABLE authorization_codes (
    digest     text PRIMARY KEY,
    app_id     text NOT NULL,
    client_id  text NOT NULL,
    session_id text NOT NULL REFERENCES sessions ON DELETE CASCADE,
    details    jsonb NOT NULL,
    -- Set when the code is spent. The row stays, so that a replay can revoke that grant.
    grant_id   text,
    created_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL,
    FOREIGN KEY (app_id, client_id) REFERENCES clients ON DELETE CASCADE
);
CREATE INDEX authorization_codes_by_session ON authorization_codes (session_id);
CREATE INDEX authorization_codes_by_client ON authorization_codes (app_id, client_id);
CREATE INDEX authorization_codes_by_expiry ON authorization_codes (expires_at);

CREATE TABLE consents (
    app_id     text NOT NULL,
    user_id    text NOT NULL REFERENCES users ON DELETE CASCADE,
    -- The client's id. A user has one consent for each client.
    id         text NOT NULL,
    scopes     text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (user_id, id),
    FOREIGN KEY (app_id, id) REFERENCES clients ON DELETE CASCADE
);
CREATE INDEX consents_by_client ON consents (app_id, id);

-- Access tokens that were revoked one by one, until they would have expired.
CREATE TABLE revoked_tokens (
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    subject    text NOT NULL,
    token_id   text NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (app_id, subject, token_id)
);
CREATE INDEX revoked_tokens_by_expiry ON revoked_tokens (expires_at);
