-- Keycloak writes a realm's groups and roles to one file and its users to others. Whichever comes first waits here for the rest.
CREATE TABLE import_realms (
    import_id text PRIMARY KEY REFERENCES imports ON DELETE CASCADE,
    name      text NOT NULL,
    realm     text NOT NULL
);

CREATE TABLE import_members (
    user_id   text PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    import_id text NOT NULL REFERENCES imports ON DELETE CASCADE,
    realm     text NOT NULL,
    grants    text NOT NULL
);
CREATE INDEX import_members_by_import ON import_members (import_id, realm);
