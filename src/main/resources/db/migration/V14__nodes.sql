-- Each running node says here which KEKs it has, so that a rewrap leaves none unable to read a data key.
CREATE TABLE nodes (
    id      text PRIMARY KEY,
    kek_ids text[] NOT NULL,
    seen_at timestamptz NOT NULL
);
