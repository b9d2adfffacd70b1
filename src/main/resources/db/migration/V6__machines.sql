ALTER TABLE clients
    -- Who described the client: the tenant, the client at the registration endpoint, or its metadata document.
    ADD COLUMN source              text NOT NULL DEFAULT 'tenant',
    ADD COLUMN registration_digest text,
    -- When a client that described itself counts as unused.
    ADD COLUMN unused_at           timestamptz;
CREATE INDEX clients_by_disuse ON clients (unused_at) WHERE unused_at IS NOT NULL;

CREATE TABLE registration_tokens (
    id         text PRIMARY KEY,
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    digest     text NOT NULL UNIQUE,
    uses_left  integer NOT NULL,
    created_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX registration_tokens_by_app ON registration_tokens (app_id);

CREATE TABLE resources (
    id         text PRIMARY KEY,
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    -- The form in which two spellings of the URI are equal.
    uri_key    text NOT NULL,
    details    jsonb NOT NULL,
    created_at timestamptz NOT NULL,
    CONSTRAINT resources_uri UNIQUE (app_id, uri_key)
);

-- The ids of client assertions and DPoP proofs, until those would be refused for their age.
CREATE TABLE spent_ids (
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    digest     text NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (app_id, digest)
);
CREATE INDEX spent_ids_by_expiry ON spent_ids (expires_at);

CREATE TABLE pushed_requests (
    digest     text PRIMARY KEY,
    app_id     text NOT NULL,
    client_id  text NOT NULL,
    parameters text NOT NULL,
    -- The browser that has taken the request up.
    device     text,
    expires_at timestamptz NOT NULL,
    FOREIGN KEY (app_id, client_id) REFERENCES clients ON DELETE CASCADE
);
CREATE INDEX pushed_requests_by_client ON pushed_requests (app_id, client_id);
CREATE INDEX pushed_requests_by_expiry ON pushed_requests (expires_at);

CREATE TABLE device_codes (
    digest       text PRIMARY KEY,
    app_id       text NOT NULL,
    client_id    text NOT NULL,
    user_code    text NOT NULL,
    request      jsonb NOT NULL,
    answered     boolean NOT NULL DEFAULT false,
    -- The session that approved it. An answer without one is a denial.
    session_id   text REFERENCES sessions ON DELETE SET NULL,
    next_poll_at timestamptz NOT NULL,
    created_at   timestamptz NOT NULL,
    expires_at   timestamptz NOT NULL,
    UNIQUE (app_id, user_code),
    FOREIGN KEY (app_id, client_id) REFERENCES clients ON DELETE CASCADE
);
CREATE INDEX device_codes_by_session ON device_codes (session_id) WHERE session_id IS NOT NULL;
CREATE INDEX device_codes_by_expiry ON device_codes (expires_at);

CREATE TABLE api_keys (
    id              text PRIMARY KEY,
    app_id          text NOT NULL,
    user_id         text REFERENCES users ON DELETE CASCADE,
    organization_id text REFERENCES organizations ON DELETE CASCADE,
    created_by      text,
    name            text NOT NULL,
    scopes          text NOT NULL,
    digest          text NOT NULL UNIQUE,
    created_at      timestamptz NOT NULL,
    expires_at      timestamptz NOT NULL,
    last_used_at    timestamptz,
    CHECK ((user_id IS NULL) <> (organization_id IS NULL))
);
CREATE INDEX api_keys_by_user ON api_keys (user_id) WHERE user_id IS NOT NULL;
CREATE INDEX api_keys_by_organization ON api_keys (organization_id) WHERE organization_id IS NOT NULL;
CREATE INDEX api_keys_by_expiry ON api_keys (expires_at);
