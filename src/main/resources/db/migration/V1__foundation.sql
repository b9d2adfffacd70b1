-- Every row that a tenant owns hangs from its App or Account by a cascading key, so deleting the owner deletes it all.

CREATE TABLE accounts (
    id         text PRIMARY KEY,
    owner_id   text NOT NULL UNIQUE,
    name       text NOT NULL,
    created_at timestamptz NOT NULL
);

CREATE TABLE apps (
    id         text PRIMARY KEY,
    account_id text REFERENCES accounts ON DELETE CASCADE,
    settings   jsonb NOT NULL,
    created_at timestamptz NOT NULL,
    updated_at timestamptz NOT NULL,
    CHECK ((account_id IS NULL) = (id = 'platform'))
);
CREATE INDEX apps_by_account ON apps (account_id, created_at, id);

CREATE TABLE users (
    id                  text PRIMARY KEY,
    app_id              text NOT NULL REFERENCES apps ON DELETE CASCADE,
    email               text NOT NULL,
    email_verified      boolean NOT NULL,
    username            text,
    roles               text[] NOT NULL,
    -- Text rather than jsonb, which would reorder the tenant's keys and rewrite their numbers.
    public_metadata     text NOT NULL,
    private_metadata    text NOT NULL,
    banned              boolean NOT NULL,
    expires_at          timestamptz,
    profile             jsonb NOT NULL,
    -- Folded by the server, because the database's own case rules depend on its locale.
    search_text         text NOT NULL,
    -- Hashes of the runs of three characters in it. Unlike pg_trgm, they need no extension and work in every script.
    search_grams        integer[] NOT NULL,
    password_hash       text,
    credentials_version integer NOT NULL,
    created_at          timestamptz NOT NULL,
    updated_at          timestamptz NOT NULL,
    last_sign_in_at     timestamptz,
    CONSTRAINT users_email UNIQUE (app_id, email)
);
CREATE UNIQUE INDEX users_username ON users (app_id, username) WHERE username IS NOT NULL;
CREATE INDEX users_by_age ON users (app_id, created_at, id);
CREATE INDEX users_by_grams ON users USING gin (search_grams);

ALTER TABLE accounts ADD FOREIGN KEY (owner_id) REFERENCES users ON DELETE CASCADE;

CREATE TABLE data_keys (
    id          text PRIMARY KEY,
    app_id      text NOT NULL REFERENCES apps ON DELETE CASCADE,
    user_id     text UNIQUE REFERENCES users ON DELETE CASCADE,
    purpose     text NOT NULL,
    kek_id      text NOT NULL,
    wrapped_key text NOT NULL
);
CREATE UNIQUE INDEX data_keys_one_per_app ON data_keys (app_id) WHERE user_id IS NULL;
CREATE INDEX data_keys_by_app ON data_keys (app_id);
CREATE INDEX data_keys_by_kek ON data_keys (purpose, kek_id);

CREATE TABLE signing_keys (
    app_id      text NOT NULL REFERENCES apps ON DELETE CASCADE,
    kid         text NOT NULL,
    token_type  text NOT NULL,
    algorithm   text NOT NULL,
    state       text NOT NULL,
    public_jwk  text NOT NULL,
    private_key text NOT NULL,
    created_at  timestamptz NOT NULL,
    PRIMARY KEY (app_id, kid)
);
CREATE UNIQUE INDEX signing_keys_one_active ON signing_keys (app_id, token_type, algorithm) WHERE state = 'active';

CREATE TABLE clients (
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    id         text NOT NULL,
    settings   jsonb NOT NULL,
    secrets    jsonb NOT NULL,
    created_at timestamptz NOT NULL,
    -- These three make a client of the platform App a credential of an Account.
    account_id      text REFERENCES accounts ON DELETE CASCADE,
    credential_id   text UNIQUE,
    allowed_app_ids text[],
    PRIMARY KEY (app_id, id),
    CHECK ((account_id IS NULL) = (credential_id IS NULL))
);
CREATE INDEX clients_by_account ON clients (account_id, created_at) WHERE account_id IS NOT NULL;

CREATE TABLE sessions (
    id               text PRIMARY KEY,
    app_id           text NOT NULL,
    user_id          text NOT NULL REFERENCES users ON DELETE CASCADE,
    methods          text[] NOT NULL,
    ip_address       text,
    user_agent       text,
    created_at       timestamptz NOT NULL,
    authenticated_at timestamptz NOT NULL,
    last_active_at   timestamptz NOT NULL,
    expires_at       timestamptz NOT NULL
);
CREATE INDEX sessions_by_user ON sessions (user_id, created_at);
CREATE INDEX sessions_by_app ON sessions (app_id);
CREATE INDEX sessions_by_expiry ON sessions (expires_at);

CREATE TABLE grants (
    id         text PRIMARY KEY,
    app_id     text NOT NULL,
    session_id text NOT NULL REFERENCES sessions ON DELETE CASCADE,
    client_id  text,
    scopes     text NOT NULL,
    generation integer NOT NULL,
    rotated_at timestamptz NOT NULL,
    FOREIGN KEY (app_id, client_id) REFERENCES clients ON DELETE CASCADE
);
CREATE INDEX grants_by_session ON grants (session_id);
CREATE INDEX grants_by_client ON grants (app_id, client_id) WHERE client_id IS NOT NULL;

CREATE TABLE challenges (
    id              text PRIMARY KEY,
    app_id          text NOT NULL REFERENCES apps ON DELETE CASCADE,
    purpose         text NOT NULL,
    email           text NOT NULL,
    user_id         text REFERENCES users ON DELETE CASCADE,
    applicant       jsonb,
    requested_from  text,
    -- Encrypted, since a hash of six digits hides nothing.
    code            text,
    code_tries      integer NOT NULL DEFAULT 0,
    created_at      timestamptz NOT NULL,
    expires_at      timestamptz NOT NULL
);
CREATE INDEX challenges_by_email ON challenges (app_id, email);
CREATE INDEX challenges_by_user ON challenges (user_id) WHERE user_id IS NOT NULL;
CREATE INDEX challenges_by_expiry ON challenges (expires_at);

CREATE TABLE sign_in_attempts (
    id           text PRIMARY KEY,
    app_id       text NOT NULL REFERENCES apps ON DELETE CASCADE,
    step         text NOT NULL,
    user_id      text REFERENCES users ON DELETE CASCADE,
    progress     jsonb,
    challenge_id text REFERENCES challenges ON DELETE CASCADE,
    expires_at   timestamptz NOT NULL
);
CREATE INDEX sign_in_attempts_by_app ON sign_in_attempts (app_id);
CREATE INDEX sign_in_attempts_by_user ON sign_in_attempts (user_id);
CREATE INDEX sign_in_attempts_by_challenge ON sign_in_attempts (challenge_id);
CREATE INDEX sign_in_attempts_by_expiry ON sign_in_attempts (expires_at);

CREATE TABLE events (
    id         text PRIMARY KEY,
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    account_id text REFERENCES accounts ON DELETE CASCADE,
    type       text NOT NULL,
    user_id    text,
    data       jsonb NOT NULL,
    caller     jsonb NOT NULL,
    created_at timestamptz NOT NULL
);
CREATE INDEX events_by_app ON events (app_id, created_at, id);
CREATE INDEX events_by_account ON events (account_id, created_at, id) WHERE account_id IS NOT NULL;
CREATE INDEX events_by_user ON events (user_id, created_at, id) WHERE user_id IS NOT NULL;

CREATE TABLE outbox (
    id         text PRIMARY KEY,
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    kind       text NOT NULL,
    payload    text NOT NULL,
    attempts   integer NOT NULL,
    created_at timestamptz NOT NULL,
    due_at     timestamptz NOT NULL
);
CREATE INDEX outbox_by_due ON outbox (kind, due_at);
CREATE INDEX outbox_by_app ON outbox (app_id);

-- What each node must drop from its caches. Polling it is what holds when a Redis notice is lost.
CREATE TABLE cache_changes (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    cache_key  text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT clock_timestamp()
);
CREATE INDEX cache_changes_by_age ON cache_changes (created_at);
