ALTER TABLE users ADD COLUMN duties jsonb NOT NULL DEFAULT '{"required_actions": []}';

ALTER TABLE sign_in_attempts ADD COLUMN applicant jsonb, ADD COLUMN tries integer NOT NULL DEFAULT 0;

CREATE TABLE factors (
    user_id         text PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    app_id          text NOT NULL,
    totp            text,
    pending_totp    text,
    totp_last_step  bigint NOT NULL DEFAULT 0,
    by_email        boolean NOT NULL DEFAULT false,
    email_on_hold   boolean NOT NULL DEFAULT false,
    by_passkey      boolean NOT NULL DEFAULT false,
    uses_email_code boolean NOT NULL DEFAULT false,
    recovery_codes  text[] NOT NULL DEFAULT '{}'
);

CREATE TABLE passkeys (
    id            text PRIMARY KEY,
    app_id        text NOT NULL,
    user_id       text NOT NULL REFERENCES users ON DELETE CASCADE,
    name          text NOT NULL,
    credential_id text NOT NULL,
    public_key    text NOT NULL,
    rp_id         text NOT NULL,
    sign_count    bigint NOT NULL,
    created_at    timestamptz NOT NULL,
    last_used_at  timestamptz,
    UNIQUE (app_id, credential_id)
);
CREATE INDEX passkeys_by_user ON passkeys (user_id);

CREATE TABLE passkey_ceremonies (
    challenge  text PRIMARY KEY,
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    details    jsonb NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX passkey_ceremonies_by_app ON passkey_ceremonies (app_id);
CREATE INDEX passkey_ceremonies_by_expiry ON passkey_ceremonies (expires_at);

-- The devices that a user has signed in on, and those that may skip the second factor.
CREATE TABLE devices (
    user_id    text NOT NULL REFERENCES users ON DELETE CASCADE,
    app_id     text NOT NULL,
    digest     text NOT NULL,
    trusted    boolean NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (user_id, digest)
);
CREATE INDEX devices_by_expiry ON devices (expires_at);

CREATE TABLE providers (
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    name       text NOT NULL,
    settings   jsonb NOT NULL,
    secret     text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (app_id, name)
);

CREATE TABLE identities (
    id         text PRIMARY KEY,
    app_id     text NOT NULL,
    user_id    text NOT NULL REFERENCES users ON DELETE CASCADE,
    provider   text NOT NULL,
    subject    text NOT NULL,
    email      text,
    created_at timestamptz NOT NULL,
    CONSTRAINT identities_subject UNIQUE (app_id, provider, subject)
);
CREATE INDEX identities_by_user ON identities (user_id);

CREATE TABLE social_trips (
    id         text PRIMARY KEY,
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    device     text NOT NULL,
    details    text NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX social_trips_by_app ON social_trips (app_id);
CREATE INDEX social_trips_by_expiry ON social_trips (expires_at);
