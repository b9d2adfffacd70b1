-- A sign-in asks which RP IDs an App's passkeys have, so that those from before a change of passkey_rp_id still work.
CREATE INDEX passkeys_by_rp_id ON passkeys (app_id, rp_id);
