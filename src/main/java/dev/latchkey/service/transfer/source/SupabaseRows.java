package dev.latchkey.service.transfer.source;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.provider.files.FieldNames;
import java.time.Instant;

/** The table auth.users, and auth.identities and auth.mfa_factors, which add to it. */
final class SupabaseRows {
    private SupabaseRows() {}

    static void read(Draft draft, Instant now) {
        Fields fields = draft.fields;
        if (fields.has("userid")) {
            readSupplement(draft);
            return;
        }
        if (isSet(fields.text("deletedat"))) {
            draft.leaveOut("This user was deleted, and was left out.");
            return;
        }
        if (fields.has("emailconfirmedat")) {
            draft.verified = isSet(fields.text("emailconfirmedat"));
        } else if (fields.has("confirmedat") && fields.peek("phone").asText("").isEmpty()) {
            // With a phone number, this may be the time at which only that was confirmed.
            draft.verified = isSet(fields.text("confirmedat"));
        }
        draft.banned = requireNonNullElse(fields.take(text -> CommonFields.time(draft, text), "banneduntil"), now)
                .isAfter(now);
        Name phone = draft.optional(text -> new Name(text.startsWith("+") ? text : "+" + text), "phone");
        if (phone != null) {
            draft.profile
                    .put("phone_number", phone.value())
                    .put("phone_number_verified", isSet(fields.text("phoneconfirmedat")));
        }
        JsonNode own = fields.json("rawusermetadata");
        Draft.merge(draft.publicMetadata, own);
        Draft.merge(draft.privateMetadata, fields.json("rawappmetadata"));
        CommonFields.readProfileFrom(draft, own);
        // Its role is PostgreSQL's, and its tokens are those of mail that is under way.
        fields.ignore(
                "instanceid",
                "aud",
                "role",
                "confirmedat",
                "isssouser",
                "isanonymous",
                "issuperadmin",
                "emailchangeconfirmstatus");
        fields.unread().stream()
                .map(FieldNames::plain)
                .filter(name -> name.contains("token") || name.endsWith("sentat"))
                .forEach(fields::ignore);
    }

    private static void readSupplement(Draft draft) {
        Fields fields = draft.fields;
        draft.supplement = true;
        draft.externalId = fields.take(ExternalId::new, "userid");
        if (fields.has("provider")) {
            draft.vendorIdentity(
                    fields.text("provider"),
                    fields.text("providerid", "id"),
                    fields.json("identitydata").path("email").asText());
        } else if (fields.text("status").equals("unverified")) {
            draft.leaveOut("This second factor was never confirmed, and was left out.");
        } else if (fields.text("factortype").equals("totp")
                && !fields.peek("secret").asText().startsWith("{")) {
            draft.totp(fields.text("secret"));
        } else {
            throw new InvalidValue(
                    "The second factor", "is encrypted or no authenticator app, so its user signs in without it");
        }
        fields.ignore("id", "email", "createdat", "updatedat", "lastsigninat", "friendlyname");
    }

    private static boolean isSet(String time) {
        return !time.matches("(?i)|null|none|nil|nat|nan|n/?a|-") && !Spellings.isFalse(time);
    }
}
