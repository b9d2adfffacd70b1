CREATE TABLE organizations (
    id         text PRIMARY KEY,
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    name       text NOT NULL,
    -- Folded by the server, because the database's own case rules depend on its locale.
    search_text      text NOT NULL,
    public_metadata  text NOT NULL,
    private_metadata text NOT NULL,
    created_at timestamptz NOT NULL
);
CREATE INDEX organizations_by_age ON organizations (app_id, created_at, id);

-- A built-in role has a row only once the tenant has changed it.
CREATE TABLE organization_roles (
    app_id      text NOT NULL REFERENCES apps ON DELETE CASCADE,
    name        text NOT NULL,
    permissions text[] NOT NULL,
    PRIMARY KEY (app_id, name)
);

CREATE TABLE memberships (
    app_id          text NOT NULL,
    organization_id text NOT NULL REFERENCES organizations ON DELETE CASCADE,
    user_id         text NOT NULL REFERENCES users ON DELETE CASCADE,
    role            text NOT NULL,
    created_at      timestamptz NOT NULL,
    PRIMARY KEY (organization_id, user_id)
);
CREATE INDEX memberships_by_age ON memberships (organization_id, created_at, user_id);
CREATE INDEX memberships_by_user ON memberships (user_id);
CREATE INDEX memberships_by_role ON memberships (app_id, role, organization_id);

-- What a mailed link offers. It goes when the link is spent or expires.
CREATE TABLE organization_invitations (
    id              text PRIMARY KEY REFERENCES challenges ON DELETE CASCADE,
    app_id          text NOT NULL,
    organization_id text NOT NULL REFERENCES organizations ON DELETE CASCADE,
    email           text NOT NULL,
    role            text NOT NULL,
    invited_by      text,
    created_at      timestamptz NOT NULL,
    expires_at      timestamptz NOT NULL,
    UNIQUE (organization_id, email)
);
CREATE INDEX organization_invitations_by_email ON organization_invitations (app_id, email);

-- Not a foreign key: it is only a wish, which each refresh checks against the memberships.
ALTER TABLE grants ADD COLUMN organization_id text;

ALTER TABLE sessions ADD COLUMN impersonation jsonb;

CREATE TABLE webhooks (
    id         text PRIMARY KEY,
    app_id     text NOT NULL REFERENCES apps ON DELETE CASCADE,
    url        text NOT NULL,
    events     text[] NOT NULL,
    enabled    boolean NOT NULL,
    secrets    text NOT NULL,
    created_at timestamptz NOT NULL
);
CREATE INDEX webhooks_by_app ON webhooks (app_id);

CREATE TABLE webhook_deliveries (
    id              text PRIMARY KEY,
    app_id          text NOT NULL,
    webhook_id      text NOT NULL REFERENCES webhooks ON DELETE CASCADE,
    event_id        text NOT NULL,
    event_type      text NOT NULL,
    payload         text NOT NULL,
    status          text NOT NULL,
    attempts        integer NOT NULL DEFAULT 0,
    response_status integer,
    error           text,
    last_attempt_at timestamptz,
    created_at      timestamptz NOT NULL,
    expires_at      timestamptz NOT NULL
);
CREATE INDEX webhook_deliveries_by_age ON webhook_deliveries (webhook_id, created_at, id);
CREATE INDEX webhook_deliveries_by_expiry ON webhook_deliveries (expires_at);

-- The endpoint that a message goes to and the Account that it belongs to, each of which gets only a share of the workers.
ALTER TABLE outbox ADD COLUMN target text, ADD COLUMN owner text;

CREATE INDEX events_for_charts ON events (app_id, type, created_at) WHERE type IN ('user.created', 'session.created');
