package dev.latchkey.service.transfer.source;

import dev.latchkey.model.text.InvalidValue;

/** The tables that add a way in to a user of another: Supabase's identities and factors, and Better Auth's and Auth.js's accounts. */
final class AdditionRows {
    private static final String[] SUBJECT = {
        "provideraccountid", "provideruserid", "provideruid", "externuid", "externalid", "subject", "uid", "accountid"
    };

    private AdditionRows() {}

    static void read(Draft draft) {
        Fields fields = draft.fields;
        draft.supplement = true;
        draft.externalId = fields.take(Spellings::id, "userid");
        if (draft.externalId == null) {
            throw new InvalidValue(fields.nameOf("userid"), "is empty");
        }
        if (fields.has("factortype")) {
            factor(draft);
            return;
        }
        // Better Auth's providerId names the provider, while Supabase's is the user's id there.
        String provider = fields.text(fields.has("provider") ? "provider" : "providerid");
        if (provider.matches("credentials?")) {
            Secrets.readPassword(draft);
        } else {
            draft.vendorIdentity(
                    provider,
                    subject(fields),
                    fields.json("identitydata").path("email").asText());
        }
    }

    /** Only in Supabase's older table is a row's own id also that of the user at the provider. */
    private static String subject(Fields fields) {
        if (fields.has(SUBJECT)) {
            return fields.text(SUBJECT);
        }
        if (fields.has("provider") && fields.has("providerid")) {
            return fields.text("providerid");
        }
        if (fields.has("identitydata")) {
            return fields.text("id");
        }
        throw new InvalidValue(
                "The table", "has no column for the user's id at the provider. Name it provider_user_id");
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
