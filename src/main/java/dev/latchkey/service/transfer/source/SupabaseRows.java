package dev.latchkey.service.transfer.source;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.text.Name;

/** The table auth.users. */
final class SupabaseRows {
    private SupabaseRows() {}

    static void read(Draft draft) {
        Fields fields = draft.fields;
        // With a phone number, confirmed_at may be the time at which only that was confirmed.
        if (!fields.peek("phone").asText("").isEmpty()
                && !Spellings.isNothing(fields.peek("confirmedat").asText(""))) {
            fields.hide("confirmedat");
        }
        // The admin API, which has these names, leaves out a time that is not set.
        if (fields.has("appmetadata", "usermetadata") && !fields.has(Standing.VERIFIED)) {
            draft.verified = false;
        }
        Name phone = draft.optional(text -> new Name(text.startsWith("+") ? text : "+" + text), "phone");
        if (phone != null) {
            draft.profile
                    .put("phone_number", phone.value())
                    .put(
                            "phone_number_verified",
                            Boolean.TRUE.equals(fields.take(Spellings::isSet, "phoneconfirmedat")));
        }
        JsonNode own = fields.json("rawusermetadata", "usermetadata");
        Draft.merge(draft.publicMetadata, own);
        Draft.merge(draft.privateMetadata, fields.json("rawappmetadata"));
        CommonFields.readProfileFrom(draft, own);
        for (JsonNode link : fields.json("identities")) {
            draft.vendorIdentity(
                    link.path("provider").asText(),
                    link.path("provider_id").asText(link.path("id").asText()),
                    link.at("/identity_data/email").asText());
        }
        // These are PostgreSQL's roles, which say nothing about the user.
        if (fields.peek("role").asText().matches("authenticated|anon|service_role")) {
            fields.hide("role");
        }
    }
}
