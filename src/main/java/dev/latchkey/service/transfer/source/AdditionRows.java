package dev.latchkey.service.transfer.source;

import dev.latchkey.model.text.InvalidValue;

/** The tables that add a way in to a user of another: Supabase's identities and factors, and Better Auth's and Auth.js's accounts. */
final class AdditionRows {
    private AdditionRows() {}

    static void read(Draft draft) {
        Fields fields = draft.fields;
        draft.supplement = true;
        draft.externalId = fields.take(Spellings::id, "userid");
        if (fields.has("factortype")) {
            factor(draft);
            return;
        }
        // Better Auth's providerId names the provider, while Supabase's is the user's id there.
        String provider = fields.text(fields.has("provider") ? "provider" : "providerid");
        String subject = fields.text("provideraccountid", "provideruserid", "accountid", "uid", "providerid", "id");
        if (provider.matches("credentials?")) {
            Secrets.readPassword(draft);
        } else {
            draft.vendorIdentity(
                    provider, subject, fields.json("identitydata").path("email").asText());
        }
    }

    private static void factor(Draft draft) {
        Fields fields = draft.fields;
        if (fields.text("status").equals("unverified")) {
            draft.leaveOut("This second factor was never confirmed, and was left out.");
        } else if (fields.text("factortype").equals("totp")
                && !fields.peek("secret").asText().startsWith("{")) {
            draft.totp(fields.text("secret"));
        } else {
            throw new InvalidValue(
                    "The second factor", "is encrypted or no authenticator app, so its user signs in without it");
        }
    }
}
